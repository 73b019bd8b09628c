<?php
// For PHP's own web server: the rewrite rule by which a network's site at /second/ shares WordPress's files.
if ( ! preg_match( '~^/second(/wp-[\w-]+\.php)~', $_SERVER['REQUEST_URI'], $match ) ) {
	return false;
}
$_SERVER['PHP_SELF'] = $match[0];
require $_SERVER['DOCUMENT_ROOT'] . $match[1];
