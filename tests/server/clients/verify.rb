# Arguments: verify URL, secret, pass.
require "recaptcha"

url, secret, pass = ARGV
Recaptcha.configure do |config|
  config.verify_url = url
  config.secret_key = secret
end
abort "The gem verifies nothing in this environment" if Recaptcha::Verify.skip?(nil)

Controller = Struct.new(:params, :request, :env) { include Recaptcha::Verify }
controller = Controller.new({ "g-recaptcha-response" => pass }, nil, { "REMOTE_ADDR" => "127.0.0.1" })
puts controller.verify_recaptcha(hostname: "shop.test")
