<?php
/**
 * Adds a refused comment to the error page, in a form that sends it again.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

defined( 'ABSPATH' ) || exit;

/** Wraps the function that shows WordPress's error page. */
function with_comment_retry_form( callable $show_error ): callable {
	return static function ( $message, $title, $options ) use ( $show_error ): void {
		$show_error( is_string( $message ) ? $message . comment_retry_form() : $message, $title, $options );
	};
}

/** The form, with the widget's scripts, since the error page prints none. */
function comment_retry_form(): string {
	$widget = widget( 'comment' );
	ob_start();
	wp_styles()->do_items( 'postern' );
	?>
	<form class="postern-retry" method="post" action="<?php echo esc_url( site_url( '/wp-comments-post.php' ) ); ?>">
		<label for="comment"><?php esc_html_e( 'Your comment', 'postern' ); ?></label>
		<textarea id="comment" name="comment" rows="8" required><?php echo esc_textarea( posted( 'comment' ) ); ?></textarea>
		<?php
		print_hidden_fields( array_diff_key( wp_unslash( $_POST ), array_flip( array( 'comment', service()['field'] ) ) ) );
		echo $widget;
		?>
		<button class="button button-large"><?php esc_html_e( 'Post comment', 'postern' ); ?></button>
	</form>
	<?php
	wp_scripts()->do_items( 'postern' );
	return (string) ob_get_clean();
}

/**
 * Carries over the rest of what was posted, such as the name and other plugins' fields.
 *
 * @param array<int|string, mixed> $fields Texts, or arrays of them at any depth.
 * @param string $group The name of the array that holds them, if any.
 */
function print_hidden_fields( array $fields, string $group = '' ): void {
	foreach ( $fields as $key => $value ) {
		$name = '' === $group ? (string) $key : "{$group}[{$key}]";
		if ( is_array( $value ) ) {
			print_hidden_fields( $value, $name );
		} else {
			// esc_attr() would leave a typed "&amp;" as it is, and the browser would send back "&".
			printf( '<input type="hidden" name="%s" value="%s">', esc_attr( $name ), esc_textarea( (string) $value ) );
		}
	}
}
