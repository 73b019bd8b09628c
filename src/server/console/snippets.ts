import { tag } from "../../core/markup.ts";

/** Leaves nothing in an address that could end a string, or expand inside one, in any of the languages. */
const plain = (address: string): string =>
  address.replace(/[^\w:/.%~[\]-]/gu, (char) => Buffer.from(char).toString("hex").replace(/../g, "%$&"));

/** The markup for a site's pages. */
export const pageSnippet = (address: string, siteKey: string): string =>
  `${tag("script", { src: `${plain(address)}/embed.js?sitekey=${siteKey}`, defer: true }, "")}

<form method="post">
  <!-- your fields -->
  <postern-captcha></postern-captcha>
  <button>Send</button>
</form>`;

/** By language, a function that verifies a pass. Each needs only its standard library, and refuses in an outage. */
export function serverSnippets(address: string): Record<string, string> {
  // The route on which a low score means a likely bot, as the console words it.
  const url = `${plain(address)}/recaptcha/api/siteverify`;
  return {
    Node: `async function captchaPassed(token, action = "default") {
  const secret = process.env.POSTERN_SITE_SECRET;
  try {
    const reply = await fetch("${url}", {
      method: "POST",
      body: new URLSearchParams({ secret, response: token ?? "", expected_action: action }),
      signal: AbortSignal.timeout(5000),
    });
    return (await reply.json()).success === true;
  } catch {
    return false;
  }
}

// if (!(await captchaPassed(req.body.captcha_token))) return res.sendStatus(403);`,
    PHP: `<?php
function captcha_passed($token, $action = 'default'): bool {
    $fields = ['secret' => getenv('POSTERN_SITE_SECRET'), 'response' => $token, 'expected_action' => $action];
    $context = stream_context_create(['http' => [
        'method' => 'POST',
        'header' => 'Content-Type: application/x-www-form-urlencoded',
        'content' => http_build_query($fields),
        'timeout' => 5,
    ]]);
    $reply = @file_get_contents('${url}', false, $context);
    return (json_decode((string) $reply, true)['success'] ?? false) === true;
}

// if (!captcha_passed($_POST['captcha_token'] ?? '')) { http_response_code(403); exit; }`,
    Python: `import json, os
from urllib.parse import urlencode
from urllib.request import urlopen

def captcha_passed(token, action="default"):
    secret = os.environ["POSTERN_SITE_SECRET"]
    fields = {"secret": secret, "response": token or "", "expected_action": action}
    try:
        with urlopen("${url}", urlencode(fields).encode(), 5) as reply:
            return json.load(reply).get("success") is True
    except (OSError, ValueError):
        return False

# if not captcha_passed(request.form.get("captcha_token")): abort(403)`,
    Ruby: `require "json"
require "net/http"

def captcha_passed?(token, action = "default")
  uri = URI("${url}")
  body = URI.encode_www_form(secret: ENV["POSTERN_SITE_SECRET"], response: token.to_s, expected_action: action)
  options = { use_ssl: uri.scheme == "https", open_timeout: 5, read_timeout: 5 }
  reply = Net::HTTP.start(uri.hostname, uri.port, options) do |http|
    http.post(uri.path, body, "Content-Type" => "application/x-www-form-urlencoded")
  end
  JSON.parse(reply.body)["success"] == true
rescue StandardError
  false
end

# return head :forbidden unless captcha_passed?(params[:captcha_token])`,
  };
}
