<?php
// A must-use plugin that keeps the test site on loopback, and gives it the forms that themes and plugins would.

// With `vendor` set, that address stands in for the three vendors. The path is kept.
function test_vendor_url( string $url ): string {
	$vendor = $GLOBALS['test_config']['vendor'] ?? null;
	$hosts  = '~^https://(www\.google\.com|(js|api)\.hcaptcha\.com|challenges\.cloudflare\.com)(?=/)~';
	return $vendor ? preg_replace( $hosts, $vendor, $url ) : $url;
}
add_filter( 'script_loader_src', 'test_vendor_url' );
add_filter(
	'pre_http_request',
	function ( $response, $options, $url ) {
		if ( test_vendor_url( $url ) !== $url ) {
			return wp_remote_request( test_vendor_url( $url ), $options );
		}
		if ( '127.0.0.1' !== parse_url( $url, PHP_URL_HOST ) ) {
			return new WP_Error( 'blocked', 'The test site reaches only loopback.' );
		}
		return $response;
	},
	10,
	3
);

// A pingback's source is a test's server.
add_filter( 'http_request_host_is_external', fn( $allowed, $host ) => '127.0.0.1' === $host, 99, 2 );
add_filter( 'http_allowed_safe_ports', fn( $ports, $host, $url ) => array( parse_url( $url, PHP_URL_PORT ) ), 10, 3 );

add_filter(
	'pre_wp_mail',
	fn( $sent, $mail ) => (bool) file_put_contents( dirname( ABSPATH ) . '/mail.log', $mail['subject'] . "\n", FILE_APPEND ),
	10,
	2
);
// WordPress 6.1 drops the colon before the port from a new site's domain.
add_filter( 'wp_normalize_site_data', fn( $site ) => array( 'domain' => $_SERVER['HTTP_HOST'] ) + $site, 99 );
add_filter( 'comment_flood_filter', '__return_false', 99 );
add_filter( 'admin_email_check_interval', '__return_zero' );

add_shortcode( 'test_login', fn() => wp_login_form( array( 'echo' => false ) ) );
add_shortcode(
	'test_contact',
	fn( $attributes, $content ) => '<form method="post" action="/wp-admin/admin-post.php?action=contact">'
		. do_shortcode( $content ) . '<button>Send</button></form>'
);
// Verifies twice, as two hooks of one form would.
add_action(
	'admin_post_nopriv_contact',
	function () {
		postern_verify( 'contact' );
		$result = postern_verify( 'contact' );
		wp_die( is_wp_error( $result ) ? $result : 'Message sent', '', is_wp_error( $result ) ? array() : 200 );
	}
);
