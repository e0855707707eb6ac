// Asking the board's server. Every page has this.
/* exported ask, post, Failure */
'use strict';

// The status is 0 where no answer came.
class Failure extends Error {
  constructor(status, message, lines = []) {
    super(message);
    Object.assign(this, {status, lines});
  }

  get mayPass() {
    return this.status === 0 || this.status >= 500;
  }
}

async function ask(path, query = {}, options = {}) {
  let response;
  let answer;
  try {
    response = await fetch(`api/${path}?${new URLSearchParams(query)}`, options);
    answer = await response.json();
  } catch (error) {
    // Not our answer, but a proxy's or a guest network's.
    throw new Failure(0, 'There is no connection to the board.');
  }
  if (!response.ok) {
    throw new Failure(response.status, answer.message, answer.lines);
  }
  return answer;
}

// The server takes a POST only with this header, which another site cannot make a browser send.
const post = (path, body = {}, query = {}, options = {}) => ask(path, query, {
  method: 'POST',
  headers: {'X-Dfjsp': '1', ...body instanceof Blob ? {} : {'Content-Type': 'application/json'}},
  body: body instanceof Blob ? body : JSON.stringify(body),
  ...options,
});

// A cookie has the token now. It should not stay in the history, or on the screen.
if (new URLSearchParams(location.search).has('token')) {
  const address = new URL(location.href);
  address.searchParams.delete('token');
  history.replaceState(null, '', address);
}

document.getElementById('sign-out')?.addEventListener('click',
  () => post('sign-out').finally(() => location.reload()));
