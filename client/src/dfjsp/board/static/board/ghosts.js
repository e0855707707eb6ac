// What the board draws over the report's chart: where work would go, and which is pinned.
/* global byId, svg, drawn, box, inView, xOf, live, shop, view, showTime,
   showFirstView */
/* exported showGhosts, bringIntoView, drawOverChart */
'use strict';

// Each has an operation's id, a machine's id, a start and an end. The main one is being moved.
let ghosts = [];

function drawGhosts() {
  byId('rows').querySelectorAll('.ghost').forEach(shape => shape.remove());
  const canvases = new Map([...drawn.canvases].filter(([row]) => !row.absences)
    .map(([row, canvas]) => [row.id, canvas]));
  for (const {machine, start, end, isMain} of ghosts.filter(one => inView(one.start, one.end))) {
    canvases.get(machine)?.append(box(isMain ? 'ghost main' : 'ghost', start, end, 2, 22));
  }
  const leaving = new Set(ghosts.map(({id}) => id));
  drawn.bookings.forEach(({bar}, group) =>
    group.classList.toggle('leaving', !bar.isPast && leaving.has(bar.operation.id)));
  byId('rows').classList.toggle('trying', ghosts.length > 0);
}

function showGhosts(list) {
  const haveGone = ghosts.length > 0 && list.length === 0;
  ghosts = list;
  // The view may have followed them to where there is no work.
  if (haveGone && !view.plan.bars.some(bar => inView(bar.start, bar.end))) {
    showFirstView();
  }
  drawGhosts();
}

// At the same zoom. The chart ends with the plan, and work may be put beyond that.
function bringIntoView(start, end) {
  const length = view.until - view.since;
  if (start < view.since || start > view.until - length / 20) {
    shop.until = Math.max(shop.until, end + length / 20);
    showTime(start - length / 2, length);
  }
}

function drawOverChart() {
  const pinned = new Set(live.beside.pinned);
  drawn.bookings.forEach(({bar, use, fitting, start, lane}, group) => {
    if (!use && !fitting && !bar.isPast && pinned.has(bar.operation.id) && inView(start, start)) {
      group.append(svg('circle', {class: 'pin', cx: xOf(start) + 2, cy: 5 + 20 * lane, r: 4}));
    }
  });
  drawGhosts();
}
