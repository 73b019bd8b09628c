<?php
/**
 * Prints a field of the settings page.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

defined( 'ABSPATH' ) || exit;

/**
 * Prints a field as a row of a form table.
 *
 * @param array<string, mixed> $field From sections().
 */
function print_field( string $name, array $field ): void {
	$is_fixed = isset( fixed_settings()[ $name ] );
	$is_group = in_array( $field['type'], array( 'checkbox', 'radio' ), true );
	$help     = $is_fixed ? __( 'Set by a constant in wp-config.php.', 'postern' ) : $field['help'] ?? '';
	$shared   = attributes(
		array(
			'id'               => "postern-$name",
			'name'             => $is_group ? '' : "postern_$name",
			'aria-describedby' => $help ? "postern-$name-help" : '',
			'disabled'         => $is_fixed ? 'disabled' : '',
		)
	);

	printf( '<tr%s><th scope="row">', attributes( array( 'data-service' => $field['service'] ?? '' ) ) );
	if ( $is_group ) {
		printf( '%1$s</th><td><fieldset%2$s><legend class="screen-reader-text">%1$s</legend>', esc_html( $field['label'] ), $shared );
		print_choices( $name, $field['type'], $field['choices'] );
		echo '</fieldset>';
	} else {
		printf( '<label for="postern-%s">%s</label></th><td>', esc_attr( $name ), esc_html( $field['label'] ) );
		print_control( $name, $field, $shared );
	}
	if ( $help ) {
		printf( '<p class="description" id="postern-%s-help">%s</p>', esc_attr( $name ), esc_html( $help ) );
	}
	echo '</td></tr>';
}

/**
 * Prints checkboxes or radio buttons.
 *
 * @param array<string, string> $choices Labels by value.
 */
function print_choices( string $name, string $type, array $choices ): void {
	foreach ( $choices as $value => $label ) {
		printf(
			'<label><input type="%s" name="%s" value="%s"%s> <span>%s</span></label>',
			esc_attr( $type ),
			esc_attr( 'checkbox' === $type ? "postern_{$name}[]" : "postern_$name" ),
			esc_attr( $value ),
			checked( in_array( $value, (array) setting( $name ), true ), true, false ),
			esc_html( $label )
		);
	}
}

/**
 * Prints a select or a text input. The secret is never written into the page.
 *
 * @param array<string, mixed> $field From sections().
 * @param string $attributes Escaped already.
 */
function print_control( string $name, array $field, string $attributes ): void {
	if ( 'select' === $field['type'] ) {
		echo "<select$attributes>";
		foreach ( $field['choices'] as $value => $label ) {
			printf( '<option value="%s"%s>%s</option>', esc_attr( $value ), selected( setting( $name ), $value, false ), esc_html( $label ) );
		}
		echo '</select>';
		return;
	}
	$is_secret = 'password' === $field['type'];
	printf(
		'<input class="regular-text code" type="%s" value="%s" autocomplete="%s" spellcheck="false"%s>',
		esc_attr( $field['type'] ),
		$is_secret ? '' : esc_attr( setting( $name ) ),
		// With "off", browsers still fill in the owner's WordPress password.
		$is_secret ? 'new-password' : 'off',
		$attributes
	);
}
