<?php
/**
 * The owner's settings. A network has one set, because its sites share their users.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

defined( 'ABSPATH' ) || exit;

const DEFAULTS = array(
	// The version of the stored format.
	'version'        => 1,
	'service'        => 'postern',
	'url'            => '',
	'site_key'       => '',
	'secret'         => '',
	'min_score'      => '0.5',
	'forms'          => array( 'comment', 'login', 'register', 'lostpassword', 'signup' ),
	'xmlrpc'         => 'application_passwords',
	'exempt_roles'   => array( 'administrator', 'editor' ),
	'failed_comment' => 'refuse',
	'outage'         => 'refuse',
	'theme'          => '',
	'size'           => '',
	'language'       => '',
	'placement'      => 'above_button',
);

const CONSTANTS = array(
	'url'      => 'POSTERN_URL',
	'site_key' => 'POSTERN_SITE_KEY',
	'secret'   => 'POSTERN_SECRET',
);

/** The line for wp-config.php that lets an owner back in. */
const OFF_SWITCH = "define('POSTERN_DISABLED', true);";

/**
 * The settings in the database, with defaults for the rest.
 *
 * @return array<string, mixed>
 */
function saved_settings(): array {
	return array_merge( DEFAULTS, (array) get_site_option( 'postern_settings', array() ) );
}

/**
 * The settings that constants fix. An empty constant, as getenv() gives for a missing variable, fixes nothing.
 *
 * @return array<string, string>
 */
function fixed_settings(): array {
	$fixed = array();
	foreach ( CONSTANTS as $name => $constant ) {
		$fixed[ $name ] = defined( $constant ) ? trim( (string) constant( $constant ) ) : '';
	}
	$fixed['url']     = untrailingslashit( $fixed['url'] );
	$fixed['service'] = '' === $fixed['url'] ? '' : 'postern';
	return array_filter( $fixed );
}

/**
 * The value in force of one of the DEFAULTS.
 *
 * @return mixed
 */
function setting( string $name ) {
	return fixed_settings()[ $name ] ?? saved_settings()[ $name ];
}

/** Whether all that the chosen service needs has been entered. */
function has_keys(): bool {
	return '' !== setting( 'site_key' ) && '' !== setting( 'secret' ) && ( ! uses_postern() || '' !== setting( 'url' ) );
}

/** Whether the address and both keys come from constants. */
function has_fixed_keys(): bool {
	return ! array_diff_key( CONSTANTS, fixed_settings() );
}

/** Whether the chosen service is a Postern server. */
function uses_postern(): bool {
	return 'postern' === setting( 'service' );
}

/** Whether wp-config.php has switched the plugin off. */
function is_disabled(): bool {
	return defined( 'POSTERN_DISABLED' ) && wp_validate_boolean( POSTERN_DISABLED );
}
