<?php
/**
 * Tells the owner whether forms are protected, and what to do if not.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

use WP_Error;

defined( 'ABSPATH' ) || exit;

/**
 * The present state, as the level of a WordPress notice, a title and a text.
 *
 * @return array{string, string, string}
 */
function status(): array {
	$none = __( 'No form is protected.', 'postern' );
	if ( is_disabled() ) {
		return array( 'warning', $none, __( 'POSTERN_DISABLED in wp-config.php has switched the plugin off.', 'postern' ) );
	}
	if ( ! has_keys() ) {
		return array( 'warning', $none, __( 'Choose a service and save its keys.', 'postern' ) );
	}
	if ( ! is_active() ) {
		return array( 'warning', $none, __( 'Protection begins when the keys have passed their test.', 'postern' ) );
	}
	$is_tested = keys_are_tested();
	$fault     = get_site_option( 'postern_fault' );
	if ( $fault ) {
		/* translators: %s: a length of time, such as "5 mins". */
		$title = sprintf( __( 'Checks began to fail %s ago.', 'postern' ), human_time_diff( $fault['since'] ) );
		$text  = explain_failure( new WP_Error( $fault['reason'], $fault['detail'] ) );
		$open  = __( 'The forms for login and for a lost password stay unprotected until the keys work.', 'postern' );
		return array( 'error', $title, $is_tested ? $text : "$text $open" );
	}
	$names = array_intersect_key( protection_fields()['forms']['choices'], array_flip( setting( 'forms' ) ) );
	if ( ! $names ) {
		return array( 'info', __( 'The keys work.', 'postern' ), __( 'None of WordPress’s own forms is chosen.', 'postern' ) );
	}
	return array( 'success', __( 'These forms are protected:', 'postern' ), wp_sprintf( '%l.', $names ) );
}

/** A failure from verify() or find_key_fault(), with advice, as plain text. */
function explain_failure( WP_Error $failure ): string {
	$detail = $failure->get_error_message();
	if ( 'hostname-not-allowed' === $detail ) {
		/* translators: %s: a host name. */
		$advice = __( 'The site key is not for %s. Add that host name to the site in the Postern console.', 'postern' );
		return sprintf( $advice, wp_parse_url( home_origin(), PHP_URL_HOST ) );
	}
	if ( 'insecure-address' === $detail ) {
		return __( 'This site uses HTTPS, so browsers load the widget only from an address that begins with https://.', 'postern' );
	}
	switch ( $failure->get_error_code() ) {
		case 'unavailable':
			/* translators: %s: a technical detail. */
			return sprintf( __( 'The service gives no usable answer (%s). Check that it runs, and that this site can reach it.', 'postern' ), $detail );
		case 'misconfigured':
			/* translators: %s: a technical detail. */
			return sprintf( __( 'The service does not accept these settings (%s). Check the site key, the secret and any address.', 'postern' ), $detail );
		case 'missing':
			return __( 'The widget sent no token. Complete its check first. If it does not appear or shows an error, check the site key, its host names and that your browser can reach the service.', 'postern' );
		default:
			/* translators: %s: a technical detail. */
			return sprintf( __( 'The service refused the widget’s token (%s). Try again, and check that both keys belong together.', 'postern' ), $detail );
	}
}

/** Warns on the dashboard and the list of plugins while something is amiss. */
function print_warning(): void {
	if ( ! in_array( $GLOBALS['pagenow'], array( 'index.php', 'plugins.php' ), true ) || ! current_user_can( capability() ) ) {
		return;
	}
	list( $level, $title, $text ) = status();
	if ( 'warning' === $level || 'error' === $level ) {
		printf(
			'<div class="notice notice-%s"><p><strong>Postern: %s</strong> %s <a href="%s">%s</a></p></div>',
			esc_attr( $level ),
			esc_html( $title ),
			esc_html( $text ),
			esc_url( page_url() ),
			esc_html__( 'Open Postern’s settings', 'postern' )
		);
	}
}
add_action( 'all_admin_notices', __NAMESPACE__ . '\print_warning' );
