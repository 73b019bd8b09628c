<?php
/**
 * The fields of the settings page.
 *
 * @package Postern
 */

declare( strict_types = 1 );

namespace Postern;

defined( 'ABSPATH' ) || exit;

/**
 * The sections by title, each with its fields by setting. A field has a label, a type and perhaps choices and help.
 * `service` names the only service that it applies to.
 *
 * @return array<string, array<string, array<string, mixed>>>
 */
function sections(): array {
	return array(
		__( 'Service', 'postern' )    => service_fields(),
		__( 'Protection', 'postern' ) => protection_fields(),
		__( 'Appearance', 'postern' ) => appearance_fields(),
	);
}

/** @return array<string, array<string, mixed>> */
function service_fields(): array {
	return array(
		'service'   => array(
			'label'   => __( 'Service', 'postern' ),
			'type'    => 'select',
			'choices' => array(
				'postern'      => __( 'Your Postern server', 'postern' ),
				'recaptcha'    => __( 'reCAPTCHA v2 (checkbox)', 'postern' ),
				'recaptcha_v3' => __( 'reCAPTCHA v3 (score)', 'postern' ),
				'hcaptcha'     => 'hCaptcha',
				'turnstile'    => 'Cloudflare Turnstile',
			),
		),
		'url'       => array(
			'label'   => __( 'Server address', 'postern' ),
			'type'    => 'url',
			'service' => 'postern',
			'help'    => __( 'Such as https://captcha.example.com. Both this site and its visitors must be able to reach it.', 'postern' ),
		),
		'site_key'  => array(
			'label' => __( 'Site key', 'postern' ),
			'type'  => 'text',
		),
		'secret'    => array(
			'label' => __( 'Secret', 'postern' ),
			'type'  => 'password',
			'help'  => '' === setting( 'secret' ) ? '' : __( 'A secret is saved. Leave this empty to keep it.', 'postern' ),
		),
		'min_score' => array(
			'label'   => __( 'Lowest score to accept', 'postern' ),
			'type'    => 'select',
			'service' => 'recaptcha_v3',
			'choices' => array(
				'0.3' => __( '0.3 (lenient)', 'postern' ),
				'0.5' => __( '0.5 (usual)', 'postern' ),
				'0.7' => __( '0.7 (strict)', 'postern' ),
			),
		),
	);
}

/** @return array<string, array<string, mixed>> */
function protection_fields(): array {
	$forms = array(
		'comment'      => __( 'Comments', 'postern' ),
		'login'        => __( 'Login', 'postern' ),
		'register'     => __( 'Registration', 'postern' ),
		'lostpassword' => __( 'Lost password', 'postern' ),
		'signup'       => __( 'Sign-up for users and sites', 'postern' ),
	);
	// A network has its sign-up page in place of registration.
	unset( $forms[ is_multisite() ? 'register' : 'signup' ] );
	return array(
		'forms'          => array(
			'label'   => __( 'Forms', 'postern' ),
			'type'    => 'checkbox',
			'choices' => $forms,
			'help'    => __( 'For any other form, put the shortcode [postern] into it and call postern_verify() in its handler.', 'postern' ),
		),
		'failed_comment' => array(
			'label'   => __( 'A comment that fails', 'postern' ),
			'type'    => 'radio',
			'choices' => array(
				'refuse' => __( 'Refuse it, and let the visitor try again with their text', 'postern' ),
				'hold'   => __( 'Hold it for moderation', 'postern' ),
				'spam'   => __( 'Mark it as spam', 'postern' ),
				'trash'  => __( 'Move it to the Trash', 'postern' ),
				'drop'   => __( 'Drop it without a word', 'postern' ),
			),
		),
		'exempt_roles'   => array(
			'label'   => __( 'Exempt roles', 'postern' ),
			'type'    => 'checkbox',
			'choices' => array_map( 'translate_user_role', wp_roles()->get_names() ),
			'help'    => __( 'Signed-in users with these roles skip the check, except to log in, register or reset a password.', 'postern' ),
		),
		'xmlrpc'         => array(
			'label'   => __( 'XML-RPC logins', 'postern' ),
			'type'    => 'radio',
			'choices' => array(
				'application_passwords' => __( 'Accept application passwords only', 'postern' ),
				'any_password'          => __( 'Accept account passwords too, which lets bots guess them', 'postern' ),
			),
			'help'    => __( 'Some apps log in this way, and cannot show a check. This applies while the login is protected.', 'postern' ),
		),
		'outage'         => array(
			'label'   => __( 'If the service is down', 'postern' ),
			'type'    => 'radio',
			'choices' => array(
				'refuse'      => __( 'Refuse every protected form', 'postern' ),
				'allow_login' => __( 'Let logins through, and refuse the rest', 'postern' ),
				'allow'       => __( 'Let every form through', 'postern' ),
			),
			'help'    => __( 'Keys that stop working are no outage: forms are then refused.', 'postern' ),
		),
	);
}

/** @return array<string, array<string, mixed>> */
function appearance_fields(): array {
	return array(
		'theme'     => array(
			'label'   => __( 'Theme', 'postern' ),
			'type'    => 'select',
			'choices' => array(
				''      => __( 'The service’s default', 'postern' ),
				'light' => __( 'Light', 'postern' ),
				'dark'  => __( 'Dark', 'postern' ),
				'auto'  => __( 'Follow the visitor’s device', 'postern' ),
			),
		),
		'size'      => array(
			'label'   => __( 'Size', 'postern' ),
			'type'    => 'select',
			'choices' => array(
				''        => __( 'The service’s default', 'postern' ),
				'normal'  => __( 'Normal', 'postern' ),
				'compact' => __( 'Compact', 'postern' ),
			),
		),
		'language'  => array(
			'label' => __( 'Language', 'postern' ),
			'type'  => 'text',
			'help'  => __( 'A code such as de or pt-BR. If it is empty, the page or the visitor’s browser decides.', 'postern' ),
		),
		'placement' => array(
			'label'   => __( 'Place in comment forms', 'postern' ),
			'type'    => 'select',
			'choices' => array(
				'above_button' => __( 'Above the button', 'postern' ),
				'below_button' => __( 'Below the button', 'postern' ),
				'above_text'   => __( 'Above the comment’s text', 'postern' ),
			),
		),
	);
}
