<script>
import "../../../contact/style.css";

const { children } = $props();
</script>

<h1>Postern with SvelteKit</h1>
{@render children()}
