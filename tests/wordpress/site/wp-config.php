<?php
// The test site's configuration. Tests change it through config.json, which lies beside the site's folder.
$GLOBALS['test_config'] = json_decode( file_get_contents( dirname( __DIR__ ) . '/config.json' ), true );
foreach ( $GLOBALS['test_config']['constants'] as $name => $value ) {
	define( $name, $value );
}
define( 'DB_NAME', 'wordpress' );
define( 'DB_USER', 'root' );
define( 'DB_PASSWORD', '' );
define( 'DB_CHARSET', 'utf8mb4' );
define( 'WP_DEBUG', true );
define( 'WP_DEBUG_DISPLAY', false );
define( 'WP_DEBUG_LOG', dirname( __DIR__ ) . '/debug.log' );
define( 'WP_HTTP_BLOCK_EXTERNAL', true );
define( 'DISABLE_WP_CRON', true );
define( 'AUTOMATIC_UPDATER_DISABLED', true );
define( 'FS_METHOD', 'direct' );
// Application passwords need this or HTTPS.
define( 'WP_ENVIRONMENT_TYPE', 'local' );
$table_prefix = 'wp_';
require_once ABSPATH . 'wp-settings.php';
