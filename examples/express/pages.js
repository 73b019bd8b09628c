// Each `widget` is markup from Postern. Whatever a visitor wrote goes through `escapeHtml`.
const escapeHtml = (text) => String(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const PROBLEMS = new Map([
  ["short", "Give a name, and a password of eight characters or more."],
  ["taken", "That name is taken."],
  ["wrong", "The name or the password is wrong."],
]);

const menu = (user) =>
  user
    ? `${user.moderator ? '<a href="/moderation">Moderation</a>' : ""}
      <form method="post" action="/logout"><button class="quiet">Log out ${escapeHtml(user.name)}</button></form>`
    : '<a href="/login">Log in</a> <a href="/signup">Sign up</a>';

const layout = (user, title, body) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · The Allotment</title>
<link rel="stylesheet" href="/style.css">
<nav><a class="brand" href="/">The Allotment</a> ${menu(user)}</nav>
<main><h1>${title}</h1>${body}</main>
</html>`;

const card = ({ author, text }, footer = "") =>
  `<article><b>${escapeHtml(author)}</b><p>${escapeHtml(text)}</p>${footer}</article>`;

export function comments(user, published, widget, held) {
  const body = `${held ? '<p class="notice" role="status">Thank you. Your comment is waiting for the moderator.</p>' : ""}
    ${published.map((comment) => card(comment)).join("") || "<p>No comments yet. The first account moderates them.</p>"}
    <form class="panel" method="post" action="/comments">
      <label>Your comment <textarea name="text" rows="3" maxlength="2000" required></textarea></label>
      ${widget}
      <button>Post</button>
    </form>`;
  return layout(user, "What are you growing?", body);
}

export function account(user, title, widget, { name = "", problem }) {
  const body = `${PROBLEMS.has(problem) ? `<p class="notice" role="alert">${PROBLEMS.get(problem)}</p>` : ""}
    <form class="panel" method="post">
      <label>Name <input name="name" value="${escapeHtml(name)}" maxlength="40" autocomplete="username" required></label>
      <label>Password <input name="password" type="password" minlength="8" maxlength="200" required></label>
      ${widget}
      <button>${title}</button>
    </form>`;
  return layout(user, title, body);
}

export function moderation(user, waiting) {
  const choice = ({ id, held }) => `<form method="post" action="/moderation/${id}">
      <button name="verdict" value="publish">Publish</button>
      <button name="verdict" value="bin" class="quiet">Bin</button>
      <small>Challenge: ${held}</small>
    </form>`;
  const cards = waiting.map((comment) => card(comment, choice(comment)));
  return layout(user, "Held comments", cards.join("") || "<p>Nothing is waiting.</p>");
}
