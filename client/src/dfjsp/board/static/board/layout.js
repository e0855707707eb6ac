// Makes the report's page the board: puts the parts in their places, and sets the report's hooks.
/* global byId, hooks, view, may, live, startFollowing, showStored, attempt, panel, closePanel,
   undo, showUndo, drawOverChart, beginDrag, followChosenJob, refreshJob, drawJob, listJobs,
   openStretches, askToReplan, drawComparison, runNotice, watchFiles, colourBars, drawBehind,
   refreshTimes */
'use strict';

document.title = document.querySelector('h1').textContent = 'Planning board';
byId('subtitle').after(byId('menu'));
byId('notices').after(byId('behind'));
byId('work-center').after(byId('colouring'));
byId('legend').after(byId('colour-key'));
byId('gantt').querySelector('.hint').replaceWith(byId('board-hint'));
byId('chart').before(byId('empty'));
byId('side').append(byId('summary'), byId('basis'));
document.querySelector('main').append(byId('side'));

Object.assign(hooks, {
  howToExplain: () => null,
  howToForecast: () => null,
  howToApply: () => null,
  noticeOfNewerRun: runNotice,
  noticeOfStoredPlan: id => `This is plan ${id}, which the floor does not have.`,
  fetchPlan: id => attempt(showStored(id)),
  takesDrag: beginDrag,
  afterChart() {
    byId('empty').hidden = view.plan.bars.length + view.plan.summary.waiting > 0;
    drawBehind();
    colourBars();
    drawOverChart();
  },
  afterRoute: followChosenJob,
  showsIdleResources: true,
  showsLists: false,
});
panel.whenFree = drawJob;
live.onChange.push(refreshJob, drawComparison);

const ACTIONS = {
  'replan': askToReplan, 'refresh': refreshTimes, undo, 'open-jobs': listJobs,
  'open-stretches': openStretches,
};
Object.entries(ACTIONS).forEach(([id, action]) =>
  byId(id)?.addEventListener('click', () => action()));
byId('colouring').addEventListener('change', colourBars);
if (may.plan) {
  watchFiles();
}
showUndo();

// Before the report's own listeners: Escape closes only what lies on top.
addEventListener('keydown', event => {
  const isTyping = event.target.matches('input, select');
  if (event.key === 'Escape' && (byId('dialog').open || panel.kind !== null)) {
    event.stopPropagation();
    if (!byId('dialog').open) {
      closePanel();
    }
  } else if (event.key === 'z' && (event.ctrlKey || event.metaKey) && !isTyping &&
    !byId('dialog').open) {
    undo();
  }
}, true);

// Enter in the search box chooses a job. Its panel is far away in the order of Tab.
byId('search').addEventListener('keydown', event => {
  if (event.key === 'Tab' && !event.shiftKey && panel.kind !== null) {
    event.preventDefault();
    byId('panel').focus();
  }
});

addEventListener('DOMContentLoaded', startFollowing);
