<?php
// Arguments: verify URL, secret, pass, the name of a request method.
require 'ReCaptcha/autoload.php';

[, $url, $secret, $pass, $method] = $argv;
$transport = $method === 'CurlPost'
    ? new ReCaptcha\RequestMethod\CurlPost(null, $url)
    : new ReCaptcha\RequestMethod\Post($url);

$response = (new ReCaptcha\ReCaptcha($secret, $transport))
    ->setExpectedHostname('shop.test')
    ->setExpectedAction('login')
    ->setScoreThreshold(0.5)
    ->setChallengeTimeout(120)
    ->verify($pass, '127.0.0.1');

echo json_encode($response->isSuccess());
