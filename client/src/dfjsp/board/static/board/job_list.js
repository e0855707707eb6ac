// All jobs, also those that the chart cannot show: on hold, blocked, cancelled or not yet planned.
/* global ask, byId, html, table, linkButton, joined, lengthText, clock, showDialog, attempt,
   openJob, closePanel, dueText */
/* exported listJobs */
'use strict';

function jobRow(job) {
  const open = () => {
    byId('dialog').close();
    closePanel();
    openJob(job.job_id);
  };
  return [
    linkButton(job.job_id, open), joined(', ', job.job_name, job.order_id),
    joined(', ', job.on_hold && !job.cancelled ? 'on hold' : job.status, job.urgent && 'urgent'),
    job.due_at === null ? '' : dueText(job.due_at),
    job.late ? html('span', {class: 'bad'}, `${lengthText(job.lateness)} late`) :
      job.planned_end === null ? '' : clock.text(job.planned_end),
  ];
}

function listJobs() {
  const list = html('div', {id: 'job-list'});
  const search = html('input',
    {type: 'search', autofocus: '', placeholder: 'Search job or order', 'aria-label': 'Search'});
  async function fill() {
    const words = search.value.trim();
    const answer = await attempt(ask('jobs', {words}));
    if (answer && words === search.value.trim()) {
      list.replaceChildren(
        answer.jobs.length === 0 ? 'No job is found.' :
          table(['Job', 'Name, order', 'State', 'Due', 'Ends'], answer.jobs.map(jobRow)),
        answer.has_more ? html('p', {class: 'hint'}, 'There are more. Search to find them.') : '');
    }
  }
  let typing;
  search.addEventListener('input', () => {
    clearTimeout(typing);
    typing = setTimeout(fill, 200);
  });
  showDialog('Jobs', search, list);
  fill();
}
