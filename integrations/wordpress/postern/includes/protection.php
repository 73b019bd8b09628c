<?php
/**
 * Decides which forms are protected, and what becomes of a submission.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

use WP_Error;

defined( 'ABSPATH' ) || exit;

/** Whether the plugin may refuse anything. Keys from constants take effect at once, and others after their test. */
function is_active(): bool {
	return ! is_disabled() && has_keys() && ( has_fixed_keys() || keys_are_tested() );
}

/** Whether one of WordPress's forms is protected for this visitor. Both showing and checking ask here. */
function protects( string $form ): bool {
	if ( ! is_active() || ! in_array( $form, setting( 'forms' ), true ) ) {
		return false;
	}
	switch ( $form ) {
		// These are the owner's ways in, so they always wait for the key test.
		// No role is exempt from them, or one account could guess the passwords of the others.
		case 'login':
		case 'lostpassword':
			return keys_are_tested();
		case 'register':
			return true;
		default:
			return ! is_exempt();
	}
}

/** Whether the shortcode and the functions are in force for this visitor. */
function protects_custom_forms(): bool {
	return is_active() && ! is_exempt();
}

/** The action for a custom form's name. A name that some service would refuse is replaced by its hash. */
function custom_action( string $name ): string {
	return preg_match( '/^\w{1,32}$/D', $name ) ? $name : substr( hash( 'sha256', $name ), 0, 32 );
}

/** Whether the visitor is signed in with a role that needs no check. */
function is_exempt(): bool {
	$roles = is_multisite() && is_super_admin() ? array( 'administrator' ) : wp_get_current_user()->roles;
	return (bool) array_intersect( $roles, setting( 'exempt_roles' ) );
}

/** Whether the owner lets this action through while the service is down. */
function is_open_in_outage( string $action ): bool {
	return 'allow' === setting( 'outage' ) || ( 'allow_login' === setting( 'outage' ) && 'login' === $action );
}

/**
 * Checks the submission of a form.
 *
 * @param string|null $token Default: the token in the posted fields.
 * @return WP_Error|null Null if it may go on. Else the code is "postern_" and a reason, and the message is for the visitor.
 */
function check( string $action, ?string $token = null ): ?WP_Error {
	$token   = $token ?? posted( service()['field'] );
	$failure = '' === $token ? verify_without_token( $action ) : verify( $token, $action );
	if ( ! $failure ) {
		// Until the keys have passed their test, the fault says why they have not.
		if ( keys_are_tested() ) {
			delete_site_option( 'postern_fault' );
		}
		return null;
	}
	if ( is_fault( $failure ) ) {
		remember_fault( $failure );
	}
	$reason = $failure->get_error_code();
	if ( 'unavailable' === $reason && is_open_in_outage( $action ) ) {
		return null;
	}
	return new WP_Error( "postern_$reason", refusal_message( $reason ), array( 'status' => is_fault( $failure ) ? 503 : 403 ) );
}

/** A form without a token comes from a bot, or from a visitor whose widget found the service down. */
function verify_without_token( string $action ): ?WP_Error {
	$is_open = is_open_in_outage( $action );
	if ( ! uses_postern() && ! $is_open ) {
		// Asking would change nothing, and would let bots use up the owner's quota.
		return new WP_Error( 'missing' );
	}
	$failure = verify( '', $action );
	if ( uses_postern() && $is_open && $failure && ! is_fault( $failure ) ) {
		// A server whose store is down issues no challenge, yet can still say that a token is missing.
		$readiness = request( setting( 'url' ) . '/readyz' );
		if ( 'unavailable' === ( $readiness['json']['status'] ?? '' ) ) {
			return new WP_Error( 'unavailable', $readiness['detail'] );
		}
	}
	return $failure;
}

/** Whether a refusal from check() lies with the service or the keys. */
function is_fault_refusal( WP_Error $refusal ): bool {
	return 503 === $refusal->get_error_data()['status'];
}

/** What a visitor is told, as HTML. */
function refusal_message( string $reason ): string {
	switch ( $reason ) {
		case 'missing':
			return esc_html__( 'Please complete the check against bots and try again. It needs JavaScript.', 'postern' );
		case 'expired':
			return esc_html__( 'The check against bots has expired or was used already. Please try again.', 'postern' );
		case 'unavailable':
		case 'misconfigured':
			return esc_html__( 'The check against bots is not available at the moment. Please try again later.', 'postern' );
		default:
			return esc_html__( 'The check against bots was not passed. Please try again.', 'postern' );
	}
}
