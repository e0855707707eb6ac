// The sheet that asks for pieces or a reason, and the guard against a double tap.
/* exported byId, askFor, onTap */
'use strict';

const byId = id => document.getElementById(id);

// After a tap, another button may stand under the thumb. The second of a double tap comes sooner.
const DOUBLE_TAP_MS = 600;
let lastTap = -Infinity;

function onTap(button, action) {
  button.addEventListener('click', event => {
    if (event.timeStamp - lastTap < DOUBLE_TAP_MS) {
      event.preventDefault();
    } else if (!button.form || button.formNoValidate || button.form.checkValidity()) {
      lastTap = event.timeStamp;
      action();
    }
  });
}

const question = byId('question');
let onAnswer = null;
// Good and scrap add up to this, until somebody says how many are good.
let total = null;

// `counts` and `cause` say which fields it has. `then` is called only on the main button.
function askFor({title, note = '', button, isGrave = false, counts = null, cause = false}, then) {
  question.querySelector('h2').textContent = title;
  question.querySelector('p').textContent = note;
  question.querySelector('.counts').hidden = !counts;
  question.querySelector('.cause').hidden = !cause;
  byId('good').value = counts ? counts.good : 0;
  byId('scrap').value = counts ? counts.scrap : 0;
  byId('good').required = Boolean(counts);
  byId('cause').value = '';
  byId('confirm').textContent = button;
  byId('confirm').classList.toggle('danger', isGrave);
  onAnswer = then;
  total = counts && counts.isWhole ? counts.good + counts.scrap : null;
  question.showModal();
  byId('confirm').focus();
}

onTap(byId('confirm'), () => onAnswer({
  good: Number(byId('good').value), scrap: Number(byId('scrap').value), cause: byId('cause').value,
}));
onTap(byId('confirm').nextElementSibling, () => {});

function onCount(input) {
  if (input.id === 'good') {
    total = null;
  } else if (total !== null) {
    byId('good').value = Math.max(0, total - Number(input.value));
  }
}

for (const stepper of question.querySelectorAll('.stepper')) {
  const input = stepper.querySelector('input');
  input.addEventListener('input', () => onCount(input));
  stepper.addEventListener('click', ({target, timeStamp}) => {
    if (target.dataset.step && timeStamp - lastTap >= DOUBLE_TAP_MS) {
      input.value = Math.max(0, Number(input.value) + Number(target.dataset.step));
      onCount(input);
    }
  });
}
