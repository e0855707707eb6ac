// What the board's parts share: who is looking, the panel at the side, the dialog, and messages.
/* global byId, html, clock */
/* exported facts, may, button, field, panel, showPanel, closePanel, showDialog, say, complain,
   attempt, instantInput, instantOf, setInstant, listOf, inShopTime */
'use strict';

const facts = JSON.parse(byId('facts').textContent);
const {may} = facts;

const MESSAGE_MS = 7000;

const button = (text, click, className = null) =>
  html('button', {type: 'button', class: className, click}, text);

const field = (label, input) => html('label', {class: 'field'}, html('span', {}, label), input);

const listOf = lines => html('ul', {}, lines.map(line => html('li', {}, line)));

// The database writes the times in its sentences in full, and in its session's zone.
const inShopTime = text => text.replace(
  /(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d)(?:\.\d+)?([+-]\d\d)(:\d\d)?/g,
  (written, day, time, hours, minutes = ':00') => {
    const instant = Date.parse(`${day}T${time}${hours}${minutes}`) / 1000;
    return Number.isNaN(instant) ? written : clock.text(instant);
  });

// Only news goes away by itself. A complaint stays until it is closed, or something succeeds.
function say(text, ...buttons) {
  const message = html('p', {}, html('span', {}, text), buttons);
  byId('messages').replaceChildren(message);
  setTimeout(() => message.remove(), MESSAGE_MS);
}

function complain(text) {
  const message = html('p', {class: 'complaint', role: 'alert'},
    html('span', {}, inShopTime(text)), button('OK', () => message.remove()));
  const dialog = byId('dialog');
  dialog.querySelector('.complaint')?.remove();
  if (dialog.open) {
    dialog.firstElementChild.after(message);
  } else {
    byId('messages').replaceChildren(message);
  }
}

// Gives undefined after a failure.
const attempt = promise => promise.catch(failure => complain(failure.message));

// In the shop's zone, whatever the browser's.
function setInstant(input, instant) {
  input.value = instant === null ? '' : clock.wall(instant).toISOString().slice(0, 16);
}

function instantInput(name, instant) {
  const input = html('input', {type: 'datetime-local', name, max: '9999-12-31T23:59'});
  setInstant(input, instant);
  return input;
}

const instantOf = input => input.value === '' ? null : clock.instant(new Date(`${input.value}Z`));

// `kind` says whose the panel is. `onClose` is called when another takes it, too.
// `whenFree` gives it back to a job that it was borrowed from.
const panel = {kind: null, onClose: null, whenFree: null};

function closePanel() {
  const {onClose} = panel;
  const hadFocus = byId('panel').contains(document.activeElement);
  Object.assign(panel, {kind: null, onClose: null});
  byId('panel').hidden = true;
  byId('panel').replaceChildren();
  onClose?.();
  panel.whenFree();
  if (hadFocus) {
    byId(panel.kind === null ? 'chart' : 'panel').focus({preventScroll: true});
  }
}

function showPanel(kind, title, content, onClose = null) {
  const element = byId('panel');
  const focused = element.contains(document.activeElement) && document.activeElement;
  const isNew = panel.kind !== kind;
  if (isNew) {
    const closeOld = panel.onClose;
    panel.kind = kind;
    closeOld?.();
    byId('side').scrollTop = 0;
  }
  panel.onClose = onClose;
  element.className = kind;
  element.hidden = false;
  element.replaceChildren(html('div', {},
    html('div', {class: 'top'}, html('h2', {}, title), button('Close', closePanel)), content));
  // On a phone the panel lies over the lower half of the screen, where the chart begins.
  if (isNew && getComputedStyle(element).position === 'fixed') {
    scrollBy(0, Math.max(0, byId('chart').getBoundingClientRect().top));
  }
  if (focused) {
    const same = [...element.querySelectorAll('button')].find(other =>
      other.textContent === focused.textContent && other.title === focused.title);
    (same || element).focus({preventScroll: true});
  }
}

function showDialog(title, ...content) {
  const dialog = byId('dialog');
  dialog.replaceChildren(
    html('div', {class: 'top'}, html('h2', {}, title), button('Close', () => dialog.close())),
    html('div', {}, ...content));
  if (!dialog.open) {
    dialog.showModal();
  }
  dialog.querySelector('[autofocus]')?.focus();
}
