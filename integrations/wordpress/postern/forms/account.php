<?php
/**
 * The forms for registration and for a lost password.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

use WP_Error;

defined( 'ABSPATH' ) || exit;

/**
 * Hooks both forms on the login page only, under whatever address. The dashboard and other plugins call the same
 * WordPress functions from forms that have no widget.
 */
function protect_account_forms(): void {
	protect_account_form( 'register', 'register_form', 'registration_errors' );
	protect_account_form( 'lostpassword', 'lostpassword_form', 'lostpassword_errors' );
}
add_action( 'login_init', __NAMESPACE__ . '\protect_account_forms' );

/** Prints the widget at one hook, and checks the form at the other. */
function protect_account_form( string $form, string $show_hook, string $errors_hook ): void {
	if ( ! protects( $form ) ) {
		return;
	}
	$print_widget = static function () use ( $form ): void {
		echo widget( $form );
	};
	add_action( $show_hook, $print_widget, 99 );
	// A refusal replaces the other errors, which would tell a bot which accounts exist.
	add_filter( $errors_hook, static fn( WP_Error $errors ): WP_Error => check( $form ) ?? $errors, PHP_INT_MAX );
}
