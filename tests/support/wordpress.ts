import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { describeWith, findProgram } from "./programs.ts";
import { freePort, run, start } from "./run.ts";

export const PLUGIN = "integrations/wordpress/postern";
export const PASSWORD = "the tests' password";

const WORDPRESS = "/usr/share/wordpress";
const FIXTURES = "tests/wordpress/site";
const mariadbd = findProgram("mariadbd", "/usr/sbin/mariadbd");
const found = mariadbd && findProgram("php") && existsSync(`${WORDPRESS}/wp-content/themes/twentytwentythree`);

/** A value as a PHP expression. */
export const phpValue = (value) =>
  `json_decode(base64_decode('${Buffer.from(JSON.stringify(value)).toString("base64")}'), true)`;

// Post 1 takes comments, and page 2 holds wp_login_form() and a form with the shortcode.
const INSTALL = `
  require ABSPATH . 'wp-admin/includes/upgrade.php';
  $password = wp_slash(${phpValue(PASSWORD)});
  wp_install('Test', 'admin', 'admin@example.test', false, '', $password);
  foreach (['users_can_register' => 1, 'show_avatars' => 0, 'comment_previously_approved' => 0] as $name => $value) {
    update_option($name, $value);
  }
  wp_insert_user(['user_login' => 'reader', 'user_pass' => $password, 'user_email' => 'reader@example.test']);
  wp_update_post(['ID' => 2, 'post_content' => '[test_login] [test_contact][postern action="contact"][/test_contact]']);`;
const INSTALL_NETWORK = `
  foreach ($wpdb->tables('ms_global') as $table => $name) $wpdb->$table = $name;
  install_network();
  populate_network(1, $_SERVER['HTTP_HOST'], 'admin@example.test', 'Network');`;

/** A MariaDB that listens only on a socket in `folder`. */
async function startDatabase(folder, stops) {
  const socket = join(folder, "mariadb.sock");
  const options = ["--no-defaults", `--datadir=${folder}/database`, `--user=${userInfo().username}`];
  options.push(`--tmpdir=${folder}`, "--innodb-log-file-size=8M", "--innodb-flush-log-at-trx-commit=0");
  await run("mariadb-install-db", [...options, "--auth-root-authentication-method=normal", "--skip-test-db"]);
  const server = start(mariadbd, [...options, "--skip-networking", `--socket=${socket}`]);
  stops.push(() => server.stop("SIGKILL"));
  const query = (text) => run("mariadb", ["--no-defaults", "-uroot", "-S", socket, "-Ne", text]);
  await server.until(() => query("CREATE DATABASE wordpress; SELECT 1"));
  return { socket, sql: (text) => query(`USE wordpress; ${text}`) };
}

async function startWordPress(folder, stops, { multisite, withPlugin = true }) {
  const site = join(folder, "site");
  // With -L, because Debian's tree is full of relative links.
  const [{ socket, sql }] = await Promise.all([startDatabase(folder, stops), run("cp", ["-rL", WORDPRESS, site])]);
  rmSync(join(site, "wp-content/plugins"), { recursive: true });
  for (const path of ["site/wp-content/plugins", "opcache"]) mkdirSync(join(folder, path));
  cpSync(`${FIXTURES}/wp-config.php`, join(site, "wp-config.php"));
  cpSync(`${FIXTURES}/test-site.php`, join(site, "wp-content/mu-plugins/test-site.php"));

  const host = `127.0.0.1:${await freePort()}`;
  const url = `http://${host}`;
  const always = { DB_HOST: `localhost:${socket}`, WP_ACCESSIBLE_HOSTS: "127.0.0.1" };
  const configure = ({ constants, vendor } = {}) =>
    writeFileSync(join(folder, "config.json"), JSON.stringify({ constants: { ...always, ...constants }, vendor }));
  const cache = ["-d", "opcache.enable_cli=1", "-d", `opcache.file_cache=${folder}/opcache`];
  const php = (code, before = "") =>
    run("php", [...cache, "-r", `$_SERVER['HTTP_HOST'] = '${host}'; ${before} require 'wp-load.php'; ${code}`], {
      cwd: site,
    });

  configure({ constants: { WP_SITEURL: url } });
  await php(INSTALL + (multisite ? INSTALL_NETWORK : ""), "define('WP_INSTALLING', true);");
  if (multisite) {
    Object.assign(always, { MULTISITE: true, SUBDOMAIN_INSTALL: false });
    Object.assign(always, { DOMAIN_CURRENT_SITE: host, PATH_CURRENT_SITE: "/" });
  }
  configure();
  await php("update_option('permalink_structure', '');");
  if (withPlugin) {
    cpSync(PLUGIN, join(site, "wp-content/plugins/postern"), { recursive: true });
    await php("require_once ABSPATH . 'wp-admin/includes/plugin.php'; activate_plugin('postern/postern.php');");
  }
  const server = start("php", ["-S", host, "-t", site, resolve(FIXTURES, "router.php")]);
  stops.push(() => server.stop("SIGKILL"));
  await server.until(() => fetch(`${url}/wp-login.php`));

  /** The lines of a log since it was last read. */
  function drain(name) {
    const path = join(folder, name);
    const text = existsSync(path) ? readFileSync(path, "utf8") : "";
    rmSync(path, { force: true });
    return text.split("\n").filter(Boolean);
  }
  return { url, site, sql, php, configure, mails: () => drain("mail.log"), log: () => drain("debug.log") };
}

/**
 * A suite with Debian's WordPress, which can reach only loopback. `body` gets an object with its `url`, the folder
 * `site`, `sql(text)`, `php(code)`, `mails()` and `configure({ constants, vendor })`, which lasts for one test.
 * A test fails if PHP logs anything about the plugin.
 */
export function describeWordPress(title, body, options = {}) {
  describeWith(found, "WordPress, with its theme, PHP and MariaDB,", title, () => {
    const [wp, stops] = [{}, []];
    beforeAll(async () => {
      const folder = mkdtempSync(join(tmpdir(), "postern-wordpress-"));
      stops.push(() => rmSync(folder, { recursive: true, force: true }));
      Object.assign(wp, await startWordPress(folder, stops, options));
    });
    afterEach(() => {
      wp.configure();
      const complaints = wp.log().filter((line) => /plugins\/postern|incorrectly|Fatal/.test(line));
      // Not asserted otherwise, so that a test without assertions of its own still fails.
      if (complaints.length > 0) expect(complaints).toEqual([]);
    });
    afterAll(async () => {
      for (const stop of stops.reverse()) await stop();
    });
    body(wp);
  });
}
