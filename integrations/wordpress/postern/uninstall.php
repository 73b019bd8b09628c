<?php
/**
 * Removes everything that the plugin has stored.
 *
 * @package Postern
 */

declare( strict_types = 1 );

defined( 'WP_UNINSTALL_PLUGIN' ) || exit;

delete_site_option( 'postern_settings' );
delete_site_option( 'postern_tested_keys' );
delete_site_option( 'postern_fault' );
delete_site_transient( 'postern_failed_keys' );
