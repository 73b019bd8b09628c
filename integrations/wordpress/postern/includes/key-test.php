<?php
/**
 * Tests the keys, and remembers which ones have passed.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

use WP_Error;

defined( 'ABSPATH' ) || exit;

/** The action of the widget on the settings page. */
const TEST_ACTION = 'key_test';

/** Identifies the service and keys in force, so that a change to any of them calls for a new test. */
function keys_fingerprint(): string {
	return hash( 'sha256', implode( "\n", array_map( __NAMESPACE__ . '\setting', array( 'service', 'url', 'site_key', 'secret' ) ) ) );
}

/** Notes that the keys in force work. */
function remember_tested_keys(): void {
	update_site_option( 'postern_tested_keys', keys_fingerprint() );
	delete_site_option( 'postern_fault' );
}

/** Whether the keys in force have passed a test. Keys from constants are tested here, once a minute until they pass. */
function keys_are_tested(): bool {
	$keys = keys_fingerprint();
	if ( get_site_option( 'postern_tested_keys' ) === $keys ) {
		return true;
	}
	if ( ! has_fixed_keys() || get_site_transient( 'postern_failed_keys' ) === $keys ) {
		return false;
	}
	$fault = find_key_fault();
	if ( $fault ) {
		set_site_transient( 'postern_failed_keys', $keys, MINUTE_IN_SECONDS );
		remember_fault( $fault );
		return false;
	}
	remember_tested_keys();
	return true;
}

/** What can be found wrong with the keys without a browser. A vendor may object to a secret only beside a real token. */
function find_key_fault(): ?WP_Error {
	$failure = verify( '', TEST_ACTION );
	if ( $failure && is_fault( $failure ) ) {
		return $failure;
	}
	if ( ! uses_postern() ) {
		return null;
	}
	if ( 0 === strpos( home_origin(), 'https:' ) && 0 === stripos( setting( 'url' ), 'http:' ) ) {
		return new WP_Error( 'misconfigured', 'insecure-address' );
	}
	$query = http_build_query( array( 'sitekey' => setting( 'site_key' ) ) );
	$reply = request( setting( 'url' ) . "/captcha?$query", array( 'headers' => array( 'Origin' => home_origin() ) ) );
	if ( 200 === $reply['status'] ) {
		return null;
	}
	$is_refused = 'mismatch' === ( $reply['json']['reason'] ?? '' );
	return $is_refused ? new WP_Error( 'misconfigured', 'hostname-not-allowed' ) : new WP_Error( 'unavailable', $reply['detail'] );
}

/** The scheme and host of the site's pages. */
function home_origin(): string {
	$home = wp_parse_url( network_home_url() );
	return "{$home['scheme']}://{$home['host']}";
}

/** Keeps the latest fault of the service or the keys for the owner to see, with the time of the first. */
function remember_fault( WP_Error $fault ): void {
	$entry = array(
		'reason' => $fault->get_error_code(),
		'detail' => $fault->get_error_message(),
		'since'  => get_site_option( 'postern_fault' )['since'] ?? time(),
	);
	update_site_option( 'postern_fault', $entry );
}
