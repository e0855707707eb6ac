// Saving a change, and taking the last ones back.
/* global post, byId, button, say, complain, showLive, attempt, facts */
/* exported keep, undo, showUndo */
'use strict';

const UNDOS = `dfjsp undo ${facts.role}`;
const MOST_UNDOS = 20;

// For this tab, so that a reload does not lose them. Whoever signs in next has their own.
const undos = JSON.parse(sessionStorage.getItem(UNDOS)) || [];
let isSaving = false;

function showUndo() {
  undos.splice(0, undos.length - MOST_UNDOS);
  sessionStorage.setItem(UNDOS, JSON.stringify(undos));
  if (byId('undo')) {
    byId('undo').disabled = undos.length === 0;
    byId('undo').title = undos.length === 0 ? '' : `Take back: ${undos[undos.length - 1].text}`;
  }
}

// One at a time, so a double click saves once. Gives null for the second.
async function save(path, request) {
  if (isSaving) {
    return null;
  }
  isSaving = true;
  document.body.classList.add('saving');
  try {
    return await post(path, request);
  } finally {
    isSaving = false;
    document.body.classList.remove('saving');
  }
}

// With `judged.seen`, only while that plan is the applied one. It throws what the server refuses.
async function keep(change, text, judged = {}) {
  const answer = await save('change', {change, ...judged});
  if (answer) {
    undos.push(...answer.undo ? [{...answer.undo, text}] : []);
    showUndo();
    await attempt(showLive());
    say(text, ...answer.undo ? [button('Undo', undo)] : []);
  }
  return answer !== null;
}

async function undo() {
  const last = undos[undos.length - 1];
  try {
    const answer = last && await save('undo', last);
    if (answer) {
      undos.pop();
      await attempt(showLive());
      say(answer.is_as_before ? 'Undone. The plan is as it was.' :
        'Undone. The shop has moved on since, so the plan is not quite as it was.');
    }
  } catch (failure) {
    undos.splice(failure.mayPass ? undos.length : -1);
    complain(`It cannot be undone. ${failure.message}`);
  }
  showUndo();
}
