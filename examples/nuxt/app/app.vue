<script setup>
import { Captcha } from "postern/vue";
import "../../contact/style.css";

const result = ref({});

async function send({ target: form }) {
  try {
    result.value = await $fetch("/api/contact", { method: "POST", body: new FormData(form) });
    form.reset();
  } catch (error) {
    result.value = { problem: error.data?.message ?? "The message could not be sent. Please try again." };
  }
}
</script>

<template>
  <main>
    <h1>Postern with Nuxt</h1>
    <p v-if="result.problem" role="alert">{{ result.problem }}</p>
    <p v-if="result.received" role="status">Thank you. You wrote: {{ result.received }}</p>
    <form method="post" action="/api/contact" @submit.prevent="send">
      <label>Message <textarea name="message" rows="4" required></textarea></label>
      <Captcha action="contact" />
      <button>Send</button>
    </form>
  </main>
</template>
