<?php
/**
 * What differs between the services that can check a form.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

defined( 'ABSPATH' ) || exit;

/**
 * The chosen service.
 *
 * - field:      the form field that carries the token.
 * - verify_url: where the token is verified.
 * - parameters: what that request holds besides the secret and the token.
 * - has_action: whether the reply names the action that the token was earned for.
 * - script_url: the service's script.
 * - helper:     the script in assets/ that goes with it.
 * - api:        the global variable that a vendor's script defines.
 *
 * @return array<string, mixed>
 */
function service(): array {
	$key      = rawurlencode( setting( 'site_key' ) );
	$explicit = 'render=explicit&onload=posternVendorLoaded';
	$services = array(
		'postern'      => array(
			'field'      => 'captcha_token',
			'verify_url' => setting( 'url' ) . '/siteverify',
			'parameters' => array( 'sitekey' => setting( 'site_key' ) ),
			'has_action' => true,
			'script_url' => setting( 'url' ) . "/embed.js?sitekey=$key",
			'helper'     => 'outage.js',
		),
		'recaptcha'    => array(
			'field'      => 'g-recaptcha-response',
			'verify_url' => 'https://www.google.com/recaptcha/api/siteverify',
			'parameters' => array(),
			'has_action' => false,
			'script_url' => "https://www.google.com/recaptcha/api.js?$explicit",
			'helper'     => 'checkbox.js',
			'api'        => 'grecaptcha',
		),
		'recaptcha_v3' => array(
			'field'      => 'g-recaptcha-response',
			'verify_url' => 'https://www.google.com/recaptcha/api/siteverify',
			'parameters' => array(),
			'has_action' => true,
			'script_url' => "https://www.google.com/recaptcha/api.js?render=$key",
			'helper'     => 'score.js',
			'api'        => 'grecaptcha',
		),
		'hcaptcha'     => array(
			'field'      => 'h-captcha-response',
			'verify_url' => 'https://api.hcaptcha.com/siteverify',
			// One secret covers every site key of an account.
			'parameters' => array( 'sitekey' => setting( 'site_key' ) ),
			'has_action' => false,
			'script_url' => "https://js.hcaptcha.com/1/api.js?$explicit&recaptchacompat=off",
			'helper'     => 'checkbox.js',
			'api'        => 'hcaptcha',
		),
		'turnstile'    => array(
			'field'      => 'cf-turnstile-response',
			'verify_url' => 'https://challenges.cloudflare.com/turnstile/v0/siteverify',
			'parameters' => array(),
			'has_action' => true,
			'script_url' => "https://challenges.cloudflare.com/turnstile/v0/api.js?$explicit",
			'helper'     => 'checkbox.js',
			'api'        => 'turnstile',
		),
	);
	return $services[ setting( 'service' ) ];
}

/**
 * Asks the service, and gives the HTTP status and the JSON of its reply. With a body, the request is a POST.
 * Without a reply the status is 0. `detail` says in a few words what came back, for the owner.
 *
 * @param array<string, mixed> $options As for wp_remote_request().
 * @return array{status: int, json: array<string, mixed>, detail: string}
 */
function request( string $url, array $options = array() ): array {
	$options += array(
		'method'              => isset( $options['body'] ) ? 'POST' : 'GET',
		'timeout'             => 5,
		// A redirect would take the secret elsewhere.
		'redirection'         => 0,
		'limit_response_size' => 64 * KB_IN_BYTES,
	);
	// Not wp_safe_remote_request(), which refuses a Postern server on a private address or on a port of its own.
	$response = wp_remote_request( $url, $options );
	$status   = (int) wp_remote_retrieve_response_code( $response );
	$json     = json_decode( wp_remote_retrieve_body( $response ), true );
	return array(
		'status' => $status,
		'json'   => is_array( $json ) ? $json : array(),
		'detail' => is_wp_error( $response ) ? $response->get_error_message() : "HTTP $status",
	);
}
