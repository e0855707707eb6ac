// A file that is dropped on the page is checked first, and loaded only on a click.
/* global post, byId, html, fillSelect, facts, button, field, listOf, showDialog, complain, attempt,
   reload, askToReplan, capital */
/* exported watchFiles */
'use strict';

const SETTLERS = [
  ['first', '--day-first', 'Dates have',
    [['day', 'the day first: 31/12'], ['month', 'the month first: 12/31']]],
  ['decimal', '--decimal-point', 'The decimal mark',
    [['point', 'is a point: 1.5'], ['comma', 'is a comma: 1,5']]],
];

// In place of the command's options, the page has a choice, or the header has to be renamed.
const inOurWords = line => line
  .replace(/Give --(day-first or --month-first|decimal-point or --decimal-comma)/, 'Choose below')
  .replace(/(or name it|or choose) with --map \S+?=(\w+)/, 'or call the right one $2')
  .replace(/choose the job's column with --map/, "call the job's column Job");

// The load names its tables. These have other names in the template.
const SHEETS = {
  routing: 'Order book', calendar_exceptions: 'Holidays and overtime', resources: 'People, tools',
};

const bySheet = line =>
  line.replace(/^\w+/, name => SHEETS[name] || capital(name).replace('_', ' '));

function showFaults(file, options, failure) {
  const choices = SETTLERS
    .filter(([name, option]) => options[name] || failure.lines.some(line => line.includes(option)))
    .map(([name, , label, answers]) => {
      const select =
        html('select', {name, change: () => check(file, {...options, [name]: select.value})});
      fillSelect(select, [['', 'Choose'], ...answers]);
      select.value = options[name] || '';
      return field(label, select);
    });
  showDialog(file.name, html('p', {class: 'bad'}, failure.message),
    html('div', {class: 'faults'}, listOf(failure.lines.map(inOurWords))), choices);
}

const outcomeText = ({stored, to_check: doubts, how_it_was_read: reading}) => [
  listOf(stored.map(bySheet)),
  ...doubts.length === 0 ? [] : [html('h3', {}, 'To check'), listOf(doubts.map(inOurWords))],
  html('details', {}, html('summary', {}, 'How it was read'), html('pre', {}, reading.join('\n'))),
];

// Gives undefined after a failure, or if the planner has left meanwhile.
async function send(file, options, isDry) {
  const bar = html('progress', {});
  showDialog(file.name, html('p', {}, isDry ? 'Checking it' : 'Loading it'), bar);
  const isWatched = () => bar.isConnected && byId('dialog').open || !isDry;
  try {
    const outcome = await post('load', file, {name: file.name, dry_run: Number(isDry), ...options});
    return isWatched() ? outcome : undefined;
  } catch (failure) {
    return isWatched() ? showFaults(file, options, failure) : undefined;
  }
}

const mainButton = (text, click) =>
  html('p', {class: 'buttons'}, Object.assign(button(text, click, 'main'), {autofocus: true}));

async function load(file, options) {
  const outcome = await send(file, options, false);
  if (outcome) {
    showDialog(file.name, html('p', {}, 'It is loaded. New work has no place until you replan.'),
      outcomeText(outcome), mainButton('Replan', askToReplan));
    attempt(reload());
  }
}

async function check(file, options) {
  const outcome = await send(file, options, true);
  if (outcome) {
    showDialog(file.name, html('p', {}, 'It has no faults. Nothing is stored yet. It would bring:'),
      outcomeText(outcome), mainButton('Load it', () => load(file, options)));
  }
}

// A copy, so that what is loaded is what was checked, even if Excel saves the file meanwhile.
async function takeFile(file) {
  if (file && file.size > facts.largest_upload) {
    complain(`${file.name} is larger than the ${facts.largest_upload / 1e6} MB that the board ` +
      'takes. The command dfjsp load takes more.');
  } else if (file) {
    const bytes = await attempt(file.arrayBuffer());
    if (bytes) {
      check(new File([bytes], file.name, {type: 'application/octet-stream'}), {});
    }
  }
}

function watchFiles() {
  byId('open-file').addEventListener('click', () => byId('file').click());
  byId('file').addEventListener('change', ({target}) =>
    takeFile(target.files[0]).finally(() => Object.assign(target, {value: ''})));
  for (const type of ['dragover', 'dragleave', 'drop']) {
    addEventListener(type, event => {
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
    });
  }
  addEventListener('drop', event => takeFile(event.dataTransfer.files[0]));
}
