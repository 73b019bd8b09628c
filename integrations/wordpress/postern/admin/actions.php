<?php
/**
 * What the buttons of the settings page do.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

use WP_Error;

defined( 'ABSPATH' ) || exit;

/** Runs before the settings page is shown. After a button was pressed, it acts and redirects to the page. */
function handle_page_post(): void {
	$task = posted( 'postern_task' );
	if ( '' === $task ) {
		return;
	}
	if ( ! current_user_can( capability() ) ) {
		wp_die( esc_html__( 'You are not allowed to change these settings.', 'postern' ), '', 403 );
	}
	check_admin_referer( "postern_$task" );
	if ( 'test' === $task ) {
		test_keys();
	} else {
		save_settings();
	}
	// As options.php does it, which cannot serve here because it does not save a network's settings.
	set_transient( 'settings_errors', get_settings_errors(), 30 );
	wp_safe_redirect( add_query_arg( 'settings-updated', 'true', page_url() ) );
	exit;
}

/** Shows plain text at the top of the next page. */
function report( string $level, string $text ): void {
	add_settings_error( 'postern', 'postern-' . count( get_settings_errors() ), esc_html( $text ), $level );
}

/** Saves every field that is valid, and names the others. */
function save_settings(): void {
	$keys_before = keys_fingerprint();
	$before      = saved_settings();
	$settings    = $before;
	foreach ( array_diff_key( array_merge( ...array_values( sections() ) ), fixed_settings() ) as $name => $field ) {
		$value = read_field( $name, $field );
		if ( is_wp_error( $value ) ) {
			/* translators: 1: the name of a field. 2: what is wrong with it. */
			report( 'error', sprintf( __( '“%1$s” was not changed. %2$s', 'postern' ), $field['label'], $value->get_error_message() ) );
		} else {
			$settings[ $name ] = $value;
		}
	}
	// One service's secret must not be sent to another.
	if ( '' === $settings['secret'] && $settings['service'] === $before['service'] ) {
		$settings['secret'] = $before['secret'];
	}
	update_site_option( 'postern_settings', $settings );
	report( 'success', get_settings_errors() ? __( 'The other settings are saved.', 'postern' ) : __( 'Settings saved.', 'postern' ) );

	$fault = has_keys() && keys_fingerprint() !== $keys_before ? find_key_fault() : null;
	if ( $fault ) {
		report( 'error', explain_failure( $fault ) );
	}
}

/**
 * The posted value of a field.
 *
 * @param array<string, mixed> $field From sections().
 * @return string|string[]|WP_Error
 */
function read_field( string $name, array $field ) {
	if ( 'checkbox' === $field['type'] ) {
		$ticked = array_filter( (array) wp_unslash( $_POST[ "postern_$name" ] ?? array() ), 'is_string' );
		return array_values( array_intersect( array_keys( $field['choices'] ), $ticked ) );
	}
	$text = posted( "postern_$name" );
	if ( isset( $field['choices'] ) ) {
		return isset( $field['choices'][ $text ] ) ? $text : new WP_Error( 'choice', __( 'Pick one of its choices.', 'postern' ) );
	}
	// Text that is copied from a page or a mail often has no-break or zero-width spaces around it.
	$text = preg_replace( '/^[\p{Z}\p{Cf}]+|[\p{Z}\p{Cf}]+$/u', '', $text ) ?? $text;
	return '' === $text ? '' : read_text( $name, $text );
}

/**
 * The value of a text field that is not empty.
 *
 * @return string|WP_Error
 */
function read_text( string $name, string $text ) {
	if ( 'url' === $name ) {
		// People paste the address at which they have the console open.
		$url    = untrailingslashit( (string) preg_replace( '~(?<!/)/console(/.*)?$~', '', $text ) );
		$is_url = preg_match( '~^https?://[^\s/?#@]+(/[^\s?#]*)?$~i', $url );
		return $is_url ? esc_url_raw( $url ) : new WP_Error( 'url', __( 'Give an address such as https://captcha.example.com.', 'postern' ) );
	}
	if ( 'language' === $name ) {
		$is_tag = preg_match( '/^[a-z]{2,3}([-_][a-z\d]{1,8}){0,3}$/i', $text );
		return $is_tag ? strtr( $text, '_', '-' ) : new WP_Error( 'language', __( 'Give a code such as de or pt-BR.', 'postern' ) );
	}
	if ( 'site_key' === $name && 0 === strpos( $text, 'sk_' ) ) {
		return new WP_Error( 'key', __( 'That is a secret, which must not appear in pages. A site key begins with pk_.', 'postern' ) );
	}
	$is_key = preg_match( '/^[\w.-]{1,200}$/', $text );
	return $is_key ? $text : new WP_Error( 'key', __( 'A key has up to 200 letters, digits, dots, hyphens and underscores. Copy it again.', 'postern' ) );
}

/** Verifies the preview's token, which tries all that a visitor depends on. A failure never switches protection off. */
function test_keys(): void {
	$token   = posted( service()['field'] );
	$failure = '' === $token ? find_key_fault() ?? new WP_Error( 'missing' ) : verify( $token, TEST_ACTION );
	if ( $failure ) {
		report( 'error', explain_failure( $failure ) );
		return;
	}
	remember_tested_keys();
	report( 'success', __( 'The keys work.', 'postern' ) );
	if ( uses_postern() && ! verify( '', TEST_ACTION ) ) {
		report( 'warning', __( 'But the site is not switched on in the Postern console, so it lets everybody in.', 'postern' ) );
	}
}
