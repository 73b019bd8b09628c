<script>
import { onMount } from "svelte";
import { enhance } from "$app/forms";

const { form } = $props();
onMount(() => void import("postern/widget"));
</script>

{#if form?.captcha}<p role="alert">{form.captcha.message}</p>{/if}
{#if form?.received}<p role="status">Thank you. You wrote: {form.received}</p>{/if}
<form method="post" action="?/send" use:enhance>
  <label>Message <textarea name="message" rows="4" required value={form?.message ?? ""}></textarea></label>
  <postern-captcha action="contact"></postern-captcha>
  <button>Send</button>
</form>
