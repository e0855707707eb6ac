// Which time the chart shows: zoom and movement by button, wheel, drag, scrollbar and key.
/* global byId, MINUTE, shop, view, drawGantt, drawn, hooks */
/* exported showTime, showFirstView, showWholePlan, showsWholePlan, watchViewport */
'use strict';

const SHORTEST_VIEW = 10 * MINUTE;
const ZOOM_STEP = 2;
const DRAG_THRESHOLD = 4;
const WIDEST_SCROLLER = 1e6;

const wholeLength = () => shop.until - shop.since;
const viewLength = () => view.until - view.since;
let framePending = false;
let scrolledTo = 0;

function moveView(since, length) {
  const kept = Math.min(Math.max(length, SHORTEST_VIEW), wholeLength());
  view.since = Math.min(Math.max(since, shop.since), shop.until - kept);
  view.until = view.since + kept;
}

function moveScroller() {
  const scroller = byId('scroller');
  const width = Math.min(scroller.clientWidth * wholeLength() / viewLength(), WIDEST_SCROLLER);
  byId('scroller-size').style.width = `${Math.floor(width)}px`;
  scroller.scrollLeft = (width - scroller.clientWidth) * (view.since - shop.since) /
    (wholeLength() - viewLength() || 1);
  scrolledTo = scroller.scrollLeft;
}

function showTime(since, length) {
  moveView(since, length);
  drawGantt();
  moveScroller();
}

// For events that can come faster than the chart is drawn.
function showTimeSoon(since, length) {
  moveView(since, length);
  if (!framePending) {
    framePending = true;
    requestAnimationFrame(() => {
      framePending = false;
      showTime(view.since, viewLength());
    });
  }
}

// `anchor` is the share of the width, from the left, that stays where it is.
function zoomed(factor, anchor) {
  const length = Math.max(viewLength() / factor, SHORTEST_VIEW);
  return [view.since + anchor * (viewLength() - length), length];
}

// Zooming by button keeps now in place while it is in view.
function zoomByStep(factor) {
  const anchor = (shop.now - view.since) / viewLength();
  showTime(...zoomed(factor, anchor >= 0 && anchor <= 1 ? anchor : 0.5));
}

// Another plan of the run may reach much further than the one shown.
function planLength() {
  const {end} = view.plan.summary;
  return end === null ? wholeLength() :
    1.01 * (Math.max(end, Math.min(shop.now, shop.until)) - shop.since);
}

const showWholePlan = () => showTime(shop.since, planLength());
const showsWholePlan = () =>
  view.since === shop.since && viewLength() >= Math.min(planLength(), wholeLength()) - 1;

// The whole plan if its bars can be told apart, else as much as can be read of what comes next.
function showFirstView() {
  const ahead = view.plan.bars.filter(bar => bar.status !== 'finished' && !bar.isPast);
  const lengths = ahead.map(bar => bar.machineEnd - bar.start).filter(Boolean);
  const typical = lengths.sort((a, b) => a - b)[lengths.length >> 1];
  if (planLength() > 80 * typical) {
    const length = 30 * typical;
    const next = ahead.find(bar => bar.status === 'scheduled') || ahead[0];
    showTime(next.start - length / 20, length);
  } else {
    showWholePlan();
  }
}

function watchDrag(rows) {
  let dragged = false;
  rows.addEventListener('pointerdown', down => {
    dragged = false;
    if (down.button !== 0 || hooks.takesDrag(down)) {
      return;
    }
    const since = view.since;
    const move = event => {
      dragged = dragged || Math.abs(event.clientX - down.clientX) > DRAG_THRESHOLD;
      if (dragged) {
        rows.setPointerCapture(event.pointerId);
        const share = (event.clientX - down.clientX) / drawn.width;
        showTimeSoon(since - share * viewLength(), viewLength());
      }
    };
    const drag = new AbortController();
    addEventListener('pointermove', move, {signal: drag.signal});
    for (const end of ['pointerup', 'pointercancel']) {
      addEventListener(end, () => drag.abort(), {signal: drag.signal});
    }
  });
  // The click that ends a drag chooses no job.
  rows.parentNode.addEventListener('click', event => dragged && event.stopPropagation(), true);
}

function onWheel(event) {
  const sideways = event.shiftKey ? event.deltaX + event.deltaY :
    Math.abs(event.deltaX) > Math.abs(event.deltaY) && event.deltaX;
  if (event.ctrlKey || event.metaKey) {
    const anchor = (event.clientX - byId('axis').getBoundingClientRect().left) / drawn.width;
    showTimeSoon(...zoomed(Math.exp(-event.deltaY / 300), anchor));
    event.preventDefault();
  } else if (sideways) {
    showTimeSoon(view.since + sideways / drawn.width * viewLength(), viewLength());
    event.preventDefault();
  }
}

function onKey(event) {
  const action = {
    '+': () => zoomByStep(ZOOM_STEP),
    '-': () => zoomByStep(1 / ZOOM_STEP),
    'ArrowLeft': () => showTime(view.since - viewLength() / 5, viewLength()),
    'ArrowRight': () => showTime(view.since + viewLength() / 5, viewLength()),
  }[event.key];
  if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
    action();
    event.preventDefault();
  }
}

function onScroll({target: {scrollLeft, scrollWidth, clientWidth}}) {
  if (scrollLeft !== scrolledTo && scrollWidth > clientWidth) {
    const share = scrollLeft / (scrollWidth - clientWidth);
    showTimeSoon(shop.since + share * (wholeLength() - viewLength()), viewLength());
  }
}

function watchViewport() {
  byId('zoom-in').addEventListener('click', () => zoomByStep(ZOOM_STEP));
  byId('zoom-out').addEventListener('click', () => zoomByStep(1 / ZOOM_STEP));
  byId('zoom-fit').addEventListener('click', showWholePlan);
  byId('chart').addEventListener('wheel', onWheel, {passive: false});
  byId('chart').addEventListener('keydown', onKey);
  byId('scroller').addEventListener('scroll', onScroll);
  addEventListener('resize', () => showTimeSoon(view.since, viewLength()));
  watchDrag(byId('rows'));
}
