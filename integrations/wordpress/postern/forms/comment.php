<?php
/**
 * The comment form.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

use WP_Error;

defined( 'ABSPATH' ) || exit;

/** Adds the widget above or below the button. */
function add_widget_to_comment_button( ?string $html ): ?string {
	switch ( setting( 'placement' ) ) {
		case 'above_button':
			return widget_if_protected( 'comment' ) . $html;
		case 'below_button':
			return $html . widget_if_protected( 'comment' );
		default:
			return $html;
	}
}
add_filter( 'comment_form_submit_field', __NAMESPACE__ . '\add_widget_to_comment_button', 99 );

/** Adds the widget above the comment's text. */
function add_widget_to_comment_text( ?string $html ): ?string {
	return 'above_text' === setting( 'placement' ) ? widget_if_protected( 'comment' ) . $html : $html;
}
add_filter( 'comment_form_field_comment', __NAMESPACE__ . '\add_widget_to_comment_text', 99 );

/**
 * Gives a failed comment the status that the owner chose.
 *
 * @param int|string|WP_Error $status What WordPress and other plugins made of the comment.
 * @param array<string, mixed> $comment The comment's fields.
 * @return int|string|WP_Error
 */
function check_comment_form( $status, array $comment ) {
	// Only the form fires this action. Pingbacks, replies from the dashboard, REST and XML-RPC do not.
	if ( is_wp_error( $status ) || ! did_action( 'pre_comment_on_post' ) || ! protects( 'comment' ) ) {
		return $status;
	}
	$refusal = check( 'comment' );
	if ( ! $refusal ) {
		return $status;
	}
	$choice = setting( 'failed_comment' );
	if ( is_fault_refusal( $refusal ) && 'hold' !== $choice ) {
		// Nothing is known about this visitor, so their comment must not be lost.
		$choice = 'refuse';
	}
	switch ( $choice ) {
		case 'hold':
			return in_array( $status, array( 'spam', 'trash' ), true ) ? $status : 0;
		case 'spam':
			return 'spam';
		case 'trash':
			add_action( 'comment_post', __NAMESPACE__ . '\date_trashed_comment', 10, 2 );
			return EMPTY_TRASH_DAYS ? 'trash' : 'spam';
		case 'drop':
			wp_safe_redirect( get_permalink( $comment['comment_post_ID'] ) );
			exit;
		default:
			add_filter( 'wp_die_handler', __NAMESPACE__ . '\with_comment_retry_form', 99 );
			// WordPress wants the bare HTTP status here, and shows a blank page without it.
			return new WP_Error( $refusal->get_error_code(), $refusal->get_error_message(), $refusal->get_error_data()['status'] );
	}
}
add_filter( 'pre_comment_approved', __NAMESPACE__ . '\check_comment_form', PHP_INT_MAX, 2 );

/**
 * WordPress empties the trash by this date, and sets none on a comment that begins there.
 *
 * @param int|string $status The new comment's status.
 */
function date_trashed_comment( int $id, $status ): void {
	if ( 'trash' === $status ) {
		add_comment_meta( $id, '_wp_trash_meta_status', '0', true );
		add_comment_meta( $id, '_wp_trash_meta_time', time(), true );
	}
}
