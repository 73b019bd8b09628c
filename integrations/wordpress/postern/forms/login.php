<?php
/**
 * Logins: the login page, wp_login_form() and XML-RPC.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

use IXR_Error;
use WP_Error;
use WP_User;

defined( 'ABSPATH' ) || exit;

/** Puts the style sheet into the login page's head. At the page's end, it would move the form after it has appeared. */
function enqueue_login_style(): void {
	if ( protects( 'login' ) || protects( 'lostpassword' ) || protects( 'register' ) ) {
		enqueue_style();
	}
}
add_action( 'login_enqueue_scripts', __NAMESPACE__ . '\enqueue_login_style' );

/** Adds the widget to the login page. */
function print_login_widget(): void {
	echo widget_if_protected( 'login' );
}
add_action( 'login_form', __NAMESPACE__ . '\print_login_widget' );

/** Adds the widget to wp_login_form(). */
function add_widget_to_login_form( ?string $html ): string {
	return $html . widget_if_protected( 'login' );
}
add_filter( 'login_form_middle', __NAMESPACE__ . '\add_widget_to_login_form', 99 );

/**
 * Runs last, because WordPress's own check of the password discards earlier errors.
 * A refusal is the same for a right and a wrong password.
 *
 * @param WP_User|WP_Error|null $user The result so far.
 * @return WP_User|WP_Error|null
 */
function check_login( $user, ?string $name, ?string $password ) {
	if ( defined( 'XMLRPC_REQUEST' ) && XMLRPC_REQUEST ) {
		return check_xmlrpc_login( $user, (string) $name, (string) $password );
	}
	// WordPress reads the name from this field, whatever the page's address. Other callers have shown no widget.
	if ( empty( $_POST['log'] ) || ! protects( 'login' ) ) {
		return $user;
	}
	$refusal = check( 'login' );
	if ( $refusal && is_fault_refusal( $refusal ) ) {
		/* translators: %s: a line of PHP. */
		$advice = esc_html__( 'If you run this site, you can switch the check off with %s in wp-config.php.', 'postern' );
		$refusal->add( 'postern_advice', sprintf( $advice, '<code>' . esc_html( OFF_SWITCH ) . '</code>' ) );
	}
	return $refusal ?? $user;
}
add_filter( 'authenticate', __NAMESPACE__ . '\check_login', PHP_INT_MAX, 3 );

/**
 * XML-RPC can show no widget. Unless the owner allows more, it takes only application passwords, which cannot be guessed.
 *
 * @param WP_User|WP_Error|null $user The result so far.
 * @return WP_User|WP_Error|null
 */
function check_xmlrpc_login( $user, string $name, string $password ) {
	if ( 'any_password' === setting( 'xmlrpc' ) || ! protects( 'login' ) ) {
		return $user;
	}
	if ( wp_authenticate_application_password( null, $name, $password ) instanceof WP_User ) {
		return $user;
	}
	return new WP_Error( 'postern_xmlrpc', __( 'This site accepts only application passwords over XML-RPC.', 'postern' ) );
}

/**
 * Tells an XML-RPC client why, where WordPress would only call the password incorrect.
 *
 * @param IXR_Error $error What the client is sent.
 */
function explain_xmlrpc_refusal( object $error, WP_Error $cause ): object {
	return 'postern_xmlrpc' === $cause->get_error_code() ? new IXR_Error( 403, $cause->get_error_message() ) : $error;
}
add_filter( 'xmlrpc_login_error', __NAMESPACE__ . '\explain_xmlrpc_refusal', 10, 2 );
