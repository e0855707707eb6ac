// The page is shown in place of the one that was asked for, so signing in only loads it again.
/* global post */
'use strict';

document.getElementById('sign-in').addEventListener('submit', async event => {
  event.preventDefault();
  try {
    await post('sign-in', Object.fromEntries(new FormData(event.target)));
    location.reload();
  } catch (failure) {
    Object.assign(document.getElementById('refusal'),
      {textContent: failure.message, hidden: false});
  }
});
