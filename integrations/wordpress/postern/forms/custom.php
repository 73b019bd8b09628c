<?php
/**
 * The shortcode and the functions for any other form.
 *
 * @package Postern
 */

declare( strict_types = 1 );

defined( 'ABSPATH' ) || exit;

/**
 * The widget, as HTML to print inside a form. It protects nothing until the form's handler calls postern_verify().
 * It is '' while the plugin is not active, and for a user with an exempt role.
 *
 *     echo postern_widget( 'contact' );
 *
 * @param string $action Names the form. A pass that was earned under one name is refused under another.
 */
function postern_widget( string $action = 'form' ): string {
	return Postern\protects_custom_forms() ? Postern\widget( Postern\custom_action( $action ) ) : '';
}

/**
 * Checks the form that was just posted. Calling it again in the same request gives the same result.
 *
 *     $result = postern_verify( 'contact' );
 *     if ( is_wp_error( $result ) ) {
 *         wp_die( $result );
 *     }
 *
 * @param string $action As given to postern_widget() or to the shortcode.
 * @param string|null $token For a request that is no form post, such as JSON. Default: the widget's field in $_POST.
 * @return true|WP_Error The error has a message for the visitor, and an HTTP status in its data.
 */
function postern_verify( string $action = 'form', ?string $token = null ) {
	if ( ! Postern\protects_custom_forms() ) {
		return true;
	}
	return Postern\check( Postern\custom_action( $action ), $token ) ?? true;
}

add_shortcode( 'postern', static fn( $given ): string => postern_widget( $given['action'] ?? 'form' ) );
