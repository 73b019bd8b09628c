<?php
/**
 * Has the service verify a token, and turns its reply into a reason for refusal.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

use WP_Error;

defined( 'ABSPATH' ) || exit;

/** Longer than any service's token. A request that is too large could be answered like an outage. */
const MAX_TOKEN_LENGTH = 10000;

/** The services' error codes, in order of precedence: a fault of the keys or the token must not pass for an outage. */
const ERROR_CODES = array(
	'misconfigured' => '/input-secret|invalid-keys|invalid-parsed-secret|sitekey|dummy-passcode/',
	'missing'       => '/missing-input-response/',
	'expired'       => '/timeout-or-duplicate|expired-input-response|already-seen-response/',
	'invalid'       => '/invalid-input-response|bad-request/',
	// Google reports success for every token once the free quota is used up.
	'unavailable'   => '/internal-error|quota/i',
);

/** A text field of this request, or '' if it is absent or no text. */
function posted( string $name ): string {
	$value = $_POST[ $name ] ?? '';
	return is_string( $value ) ? trim( wp_unslash( $value ) ) : '';
}

/**
 * The service's reply about a token. Verifying spends a token, so the reply is kept until the request ends.
 *
 * @return array{status: int, json: array<string, mixed>, detail: string}
 */
function reply_for( string $token ): array {
	static $replies = array();
	if ( ! isset( $replies[ $token ] ) ) {
		$service = service();
		$body    = array(
			'secret'   => setting( 'secret' ),
			'response' => $token,
		);

		$replies[ $token ] = request( $service['verify_url'], array( 'body' => $body + $service['parameters'] ) );
	}
	return $replies[ $token ];
}

/**
 * Verifies a token that must have been earned for an action.
 *
 * @return WP_Error|null Null for a pass. An error's code is the reason, and its message a detail for the owner.
 */
function verify( string $token, string $action ): ?WP_Error {
	if ( strlen( $token ) > MAX_TOKEN_LENGTH || preg_match( '/[^!-~]/', $token ) ) {
		return new WP_Error( 'invalid', 'malformed-token' );
	}
	$reply = reply_for( $token );
	return reported_failure( $reply ) ?? unmet_condition( $reply['json'], $token, $action );
}

/**
 * The failure that a reply reports, if any.
 *
 * @param array{status: int, json: array<string, mixed>, detail: string} $reply From reply_for().
 */
function reported_failure( array $reply ): ?WP_Error {
	$json   = $reply['json'];
	$status = $reply['status'];
	$codes  = array_merge( (array) ( $json['error-codes'] ?? array() ), (array) ( $json['error'] ?? array() ) );
	$codes  = implode( ', ', array_filter( $codes, 'is_string' ) );
	foreach ( ERROR_CODES as $reason => $pattern ) {
		if ( preg_match( $pattern, $codes ) ) {
			return new WP_Error( $reason, $codes );
		}
	}
	$is_down = 0 === $status || 429 === $status || $status >= 500;
	if ( $is_down || ! is_bool( $json['success'] ?? null ) ) {
		// A redirect or a "not found" means a wrong address, which waiting will not mend.
		return new WP_Error( $is_down || 200 === $status ? 'unavailable' : 'misconfigured', $reply['detail'] );
	}
	return $json['success'] && 200 === $status && '' === $codes ? null : new WP_Error( 'invalid', $codes );
}

/**
 * What is still wrong with a token that the service calls a success, if anything.
 *
 * @param array<string, mixed> $json The service's reply.
 */
function unmet_condition( array $json, string $token, string $action ): ?WP_Error {
	if ( uses_postern() && ( isset( $json['reason'] ) || '' === $token ) ) {
		// The Postern site lets a bad token in: as it is, if it observes or is off, or flagged with the highest risk.
		return ( $json['score'] ?? 1 ) < 1 ? null : new WP_Error( '' === $token ? 'missing' : 'invalid', 'flagged' );
	}
	if ( '' === $token ) {
		return new WP_Error( 'missing', 'missing-input-response' );
	}
	// Turnstile's public test keys do not repeat the action.
	$has_action = service()['has_action'] && empty( $json['metadata']['result_with_testing_key'] );
	if ( $has_action && ( $json['action'] ?? '' ) !== $action ) {
		return new WP_Error( 'mismatch', 'other-action' );
	}
	if ( 'recaptcha_v3' === setting( 'service' ) && (float) ( $json['score'] ?? 0 ) < (float) setting( 'min_score' ) ) {
		return new WP_Error( 'low-score', 'low-score' );
	}
	return null;
}

/** Whether a failure lies with the service or the keys, and not with the visitor. */
function is_fault( WP_Error $failure ): bool {
	return in_array( $failure->get_error_code(), array( 'unavailable', 'misconfigured' ), true );
}
