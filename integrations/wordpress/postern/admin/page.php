<?php
/**
 * The settings page, and the ways to it.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

defined( 'ABSPATH' ) || exit;

/** The capability that the settings need. */
function capability(): string {
	return is_multisite() ? 'manage_network_options' : 'manage_options';
}

/** The file of the Settings menu. */
function settings_menu(): string {
	return is_multisite() ? 'settings.php' : 'options-general.php';
}

/** The page's address. */
function page_url(): string {
	return network_admin_url( settings_menu() . '?page=postern' );
}

/** Adds the page to the Settings menu. */
function add_page(): void {
	$hook = add_submenu_page( settings_menu(), 'Postern', 'Postern', capability(), 'postern', __NAMESPACE__ . '\print_page' );
	if ( $hook ) {
		add_action( "load-$hook", __NAMESPACE__ . '\handle_page_post' );
		add_action( "admin_print_styles-$hook", __NAMESPACE__ . '\enqueue_page_assets' );
	}
}
add_action( is_multisite() ? 'network_admin_menu' : 'admin_menu', __NAMESPACE__ . '\add_page' );

/** Loads the page's own style and script. */
function enqueue_page_assets(): void {
	wp_enqueue_style( 'postern-admin', asset_url( 'admin.css' ), array(), VERSION );
	wp_enqueue_script( 'postern-admin', asset_url( 'admin.js' ), array(), VERSION, true );
}

/**
 * Links to the page from the list of plugins.
 *
 * @param string[] $links The plugin's other links.
 * @return string[]
 */
function add_settings_link( array $links ): array {
	array_unshift( $links, sprintf( '<a href="%s">%s</a>', esc_url( page_url() ), esc_html__( 'Settings', 'postern' ) ) );
	return $links;
}
add_filter(
	( is_multisite() ? 'network_admin_plugin_action_links_' : 'plugin_action_links_' ) . plugin_basename( PLUGIN_FILE ),
	__NAMESPACE__ . '\add_settings_link'
);

/** Prints the page. */
function print_page(): void {
	echo '<div class="wrap"><h1>Postern</h1>';
	// A single site's Settings menu prints these by itself.
	if ( is_multisite() ) {
		settings_errors();
	}
	echo '<div class="postern-columns"><div class="card postern-side">';
	printf( '<h2>%s</h2>', esc_html__( 'Status', 'postern' ) );
	list( $level, $title, $text ) = status();
	printf( '<div class="notice notice-%s inline"><p><strong>%s</strong> %s</p></div>', esc_attr( $level ), esc_html( $title ), esc_html( $text ) );
	if ( has_keys() ) {
		print_test_form();
	}
	echo '</div>';
	print_settings_form();
	echo '</div></div>';
}

/** Opens a form for one of the tasks of handle_page_post(). */
function open_form( string $task ): void {
	printf( '<form id="postern-%s" method="post" action="%s">', esc_attr( $task ), esc_url( page_url() ) );
	printf( '<input type="hidden" name="postern_task" value="%s">', esc_attr( $task ) );
	// Not wp_nonce_field(), which would give both forms' fields the same id.
	printf( '<input type="hidden" name="_wpnonce" value="%s">', esc_attr( wp_create_nonce( "postern_$task" ) ) );
}

/** Prints the preview, which is also the key test. */
function print_test_form(): void {
	open_form( 'test' );
	printf( '<h2>%s</h2>', esc_html__( 'Preview and key test', 'postern' ) );
	printf( '<p>%s</p>', esc_html__( 'This is the check that visitors get, with the saved keys. Complete it, then press the button.', 'postern' ) );
	echo widget( TEST_ACTION );
	submit_button( __( 'Test the keys', 'postern' ), keys_are_tested() ? 'secondary' : 'primary', 'postern_test', false );
	printf(
		'<p class="description">%s <code>%s</code></p></form>',
		esc_html__( 'If you are ever locked out, add this line to wp-config.php:', 'postern' ),
		esc_html( OFF_SWITCH )
	);
}

/** Prints the settings. */
function print_settings_form(): void {
	open_form( 'save' );
	foreach ( sections() as $title => $fields ) {
		printf( '<h2>%s</h2><table class="form-table" role="presentation">', esc_html( $title ) );
		foreach ( $fields as $name => $field ) {
			print_field( $name, $field );
		}
		echo '</table>';
	}
	submit_button();
	echo '</form>';
}
