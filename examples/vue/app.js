import { Captcha } from "postern/vue";
import { ref } from "vue";

export const App = {
  components: { Captcha },
  setup() {
    const message = ref("");
    async function sign({ target: form }) {
      const response = await fetch("/sign", { method: "POST", body: new FormData(form) });
      message.value = (await response.json()).message;
      if (response.ok) form.reset();
    }
    return { message, sign };
  },
  template: `
    <h1>Vue guestbook</h1>
    <form method="post" action="/sign" @submit.prevent="sign">
      <label>Your name <input name="name" autocomplete="name" required></label>
      <Captcha action="sign" @error="message = $event.message" />
      <button>Sign</button>
      <output>{{ message }}</output>
    </form>`,
};
