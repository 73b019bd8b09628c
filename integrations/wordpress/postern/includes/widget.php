<?php
/**
 * The widget's markup and scripts. They hold no nonce, token or cookie, so a cached page works for everybody.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

defined( 'ABSPATH' ) || exit;

/** The widget for an action, as escaped HTML. It also enqueues what it needs. */
function widget( string $action ): string {
	enqueue_assets();
	$options = array(
		'sitekey' => setting( 'site_key' ),
		'action'  => $action,
		'theme'   => setting( 'theme' ),
		'size'    => setting( 'size' ),
		'lang'    => setting( 'language' ),
	);
	if ( uses_postern() ) {
		$options['data-open-in-outage'] = is_open_in_outage( $action ) ? 'true' : '';

		// Not enqueued, because it must run before the form's button is shown.
		$hold    = trim( wp_get_script_tag( array( 'src' => add_query_arg( 'ver', VERSION, asset_url( 'hold.js' ) ) ) ) );
		$element = $hold . '<postern-captcha' . attributes( $options ) . '></postern-captcha>';
	} else {
		$class   = 'recaptcha_v3' === setting( 'service' ) ? 'postern-score' : 'postern-checkbox';
		$element = "<div class=\"$class\"" . attributes( $options + array( 'api' => service()['api'] ), 'data-' ) . '></div>';
	}
	return "<div class=\"postern-widget\">$element</div>";
}

/** The widget for one of WordPress's forms, or '' if that form is not protected. */
function widget_if_protected( string $form ): string {
	return protects( $form ) ? widget( $form ) : '';
}

/**
 * HTML attributes, each after a space. Empty ones are left out.
 *
 * @param array<string, string> $values By name.
 */
function attributes( array $values, string $prefix = '' ): string {
	$html = '';
	foreach ( array_filter( $values, 'strlen' ) as $name => $value ) {
		$html .= sprintf( ' %s="%s"', $prefix . $name, esc_attr( $value ) );
	}
	return $html;
}

/** The address of a file in assets/. */
function asset_url( string $file ): string {
	return plugins_url( "assets/$file", PLUGIN_FILE );
}

/** The widget's style sheet. */
function enqueue_style(): void {
	wp_enqueue_style( 'postern', asset_url( 'widget.css' ), array(), VERSION );
}

/** Only a page with a widget loads anything. The handle "postern" stands for all of it. */
function enqueue_assets(): void {
	$service = service();
	enqueue_style();
	wp_register_script( 'postern-helper', asset_url( $service['helper'] ), array(), VERSION, true );
	wp_enqueue_script( 'postern', $service['script_url'], array( 'postern-helper' ), null, true );
}

/** A service that hangs must not hold up the page. */
function load_service_async( ?string $tag, string $handle ): ?string {
	return 'postern' === $handle ? str_replace( ' src=', ' async src=', (string) $tag ) : $tag;
}
add_filter( 'script_loader_tag', __NAMESPACE__ . '\load_service_async', 10, 2 );
