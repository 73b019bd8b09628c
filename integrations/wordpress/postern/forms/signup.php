<?php
/**
 * A network's sign-up page. Its steps for a user and for a site are each checked, since either can be posted directly.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

use WP_Error;

defined( 'ABSPATH' ) || exit;

/** Hooks the sign-up page only. The dashboard and REST run the same filters when an administrator adds a user. */
function protect_signup_forms(): void {
	if ( ! protects( 'signup' ) ) {
		return;
	}
	add_action( 'signup_extra_fields', __NAMESPACE__ . '\print_signup_widget', 99 );
	add_action( 'signup_blogform', __NAMESPACE__ . '\print_signup_widget', 99 );
	add_filter( 'wpmu_validate_blog_signup', __NAMESPACE__ . '\check_signup', PHP_INT_MAX );
	// The site's step validates the user again. A refusal there would send the visitor back a step, without their input.
	if ( 'validate-blog-signup' !== ( $_POST['stage'] ?? '' ) ) {
		add_filter( 'wpmu_validate_user_signup', __NAMESPACE__ . '\check_signup', PHP_INT_MAX );
	}
}
add_action( 'before_signup_header', __NAMESPACE__ . '\protect_signup_forms' );

/** Adds the widget, and above it the reason for a refusal, which WordPress does not print. */
function print_signup_widget( WP_Error $errors ): void {
	$message = $errors->get_error_message( 'postern' );
	if ( $message ) {
		printf( '<p class="error" role="alert">%s</p>', esc_html( $message ) );
	}
	echo widget( 'signup' );
}

/**
 * Checks either step.
 *
 * @param array<string, mixed> $result The validated fields and their errors.
 * @return array<string, mixed>
 */
function check_signup( array $result ): array {
	$refusal = check( 'signup' );
	if ( $refusal ) {
		$result['errors'] = new WP_Error( 'postern', $refusal->get_error_message() );
	}
	return $result;
}
