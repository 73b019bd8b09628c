<?php
/**
 * Plugin Name:       Postern
 * Description:       Keeps bots off comments, logins and sign-ups, with your own Postern server, reCAPTCHA, hCaptcha or Turnstile.
 * Version:           0.1.0
 * Requires at least: 6.1
 * Requires PHP:      7.4
 * License:           MIT
 * Text Domain:       postern
 * Network:           true
 * Update URI:        false
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

defined( 'ABSPATH' ) || exit;

const VERSION     = '0.1.0';
const PLUGIN_FILE = __FILE__;

require __DIR__ . '/includes/settings.php';
require __DIR__ . '/includes/services.php';
require __DIR__ . '/includes/verify.php';
require __DIR__ . '/includes/key-test.php';
require __DIR__ . '/includes/protection.php';
require __DIR__ . '/includes/widget.php';

require __DIR__ . '/forms/comment.php';
require __DIR__ . '/forms/comment-retry.php';
require __DIR__ . '/forms/login.php';
require __DIR__ . '/forms/account.php';
require __DIR__ . '/forms/signup.php';
require __DIR__ . '/forms/custom.php';

if ( is_admin() ) {
	require __DIR__ . '/admin/fields.php';
	require __DIR__ . '/admin/controls.php';
	require __DIR__ . '/admin/status.php';
	require __DIR__ . '/admin/actions.php';
	require __DIR__ . '/admin/page.php';
}
