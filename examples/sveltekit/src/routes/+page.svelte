<p>This page was rendered by the build. <a href="/contact">Write to us</a>.</p>
