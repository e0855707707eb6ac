/* The C half of dfjsp_forecast(): the rows of the open jobs, or of the one that is asked about. */
#include "postgres.h"

#include "funcapi.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/memutils.h"

#include "core/base/tuning.h"
#include "core/model/quoting.h"
#include "pg/experience.h"
#include "pg/now.h"
#include "pg/parameters.h"
#include "pg/planning.h"
#include "pg/values.h"
#include "pg/warnings.h"

/* The tasks of all plays together: some tenths of a second on one core. */
#define MOST_TICKETS 1000000

/* A quotation may play twice over, and a customer is waiting for it. */
#define QUOTATION_SHARE 4

/* Of the time limit. The rest is for sorting the plays, and for the rows. */
#define PLAYING_SHARE 0.8

/* The real end may be some times as far off as the planned one, and needs its calendars. */
#define CALENDAR_MARGIN 8

/* With less than this, the defaults weigh about as much as the shop's own history does. */
#define FEW_OPERATIONS 20
#define FEW_FORECASTS 10

enum {
    JOB,
    PLANNED_END,
    EARLY_END,
    LIKELY_END,
    SAFE_END,
    CHANCE,
    NOTE,
    COLUMNS
};

typedef struct Question {
    ReturnSetInfo *result;
    Datum job_id; /* 0 for all */
    double confidence;
    int plays;
} Question;

static void add_clause(StringInfo text, bool holds, const char *clause)
{
    if (holds)
        appendStringInfo(text, "%s%s", text->len > 0 ? "; " : "It leans on defaults: ", clause);
}

static const char *note_on_defaults(const Learned *learned, const Forecast *forecast)
{
    StringInfoData text;

    if (forecast->played < min_int(forecast->play_count, FEWEST_PLAYS))
        return psprintf("It is rough: dfjsp.time_limit left time for %d of %d plays of the shop.",
                        forecast->played, forecast->play_count);
    initStringInfo(&text);
    add_clause(&text, learned->operations < FEW_OPERATIONS,
               "little finished work shows the real times");
    add_clause(&text, learned->experience.new_work == 0, "no new orders are allowed for");
    add_clause(&text, forecast->correction.forecasts < FEW_FORECASTS,
               "few earlier forecasts have come due");
    return text.len > 0 ? psprintf("%s.", text.data) : NULL;
}

static const char *note_on_no_end(const Planning *planning, const Warning *block, JobIx job)
{
    const Shop *shop = &planning->loaded->shop;

    if (block != NULL)
        return warning_message(planning->loaded, block);
    if (shop->jobs[job].on_hold)
        return "It is on hold. Ask for it by name for a quotation.";
    if (job_end(shop, planning->layout.rows, job) == NO_TIME)
        return "It waits for work that is on hold or blocked.";
    return "Its machines may run out of working time before it ends.";
}

static void put_time(const Loaded *loaded, Time time, Datum *value, bool *null)
{
    *null = time == NO_TIME || time >= NEVER;
    *value = *null ? 0 : time_datum(loaded->now, time);
}

static void put_row(const Question *question, const Planning *planning, JobIx job, Outlook outlook,
                    const char *note)
{
    const Loaded *loaded = planning->loaded;
    Datum values[COLUMNS] = {[JOB] = keys_at(&loaded->jobs, job),
                             [CHANCE] = Float8GetDatum(outlook.chance),
                             [NOTE] = note != NULL ? CStringGetTextDatum(note) : 0};
    bool nulls[COLUMNS] = {[CHANCE] =
                               loaded->shop.jobs[job].due == NO_TIME || outlook.early_end >= NEVER,
                           [NOTE] = note == NULL};

    put_time(loaded, job_end(&loaded->shop, planning->layout.rows, job), &values[PLANNED_END],
             &nulls[PLANNED_END]);
    put_time(loaded, outlook.early_end, &values[EARLY_END], &nulls[EARLY_END]);
    put_time(loaded, outlook.likely_end, &values[LIKELY_END], &nulls[LIKELY_END]);
    put_time(loaded, outlook.safe_end, &values[SAFE_END], &nulls[SAFE_END]);
    tuplestore_putvalues(question->result->setResult, question->result->setDesc, values, nulls);
}

static Planning *plan_with_margin(Loaded *loaded)
{
    Planning *planning = planning_first(loaded, 0);
    Time wanted =
        first_horizon(CALENDAR_MARGIN * planning->search->first->plan.score.objectives[MAKESPAN]);

    if (wanted <= loaded->shop.calendar_span.to || loaded->shop.timetable_count == 0)
        return planning;
    MemoryContextDelete(planning->arena);
    return planning_first(loaded, wanted);
}

static void answer(Backend *backend, void *argument)
{
    const Question *question = argument;

    backend_enter_phase(backend, "reading");
    Loaded *loaded = load_shop(backend, scheduler_clock(statement_start()), REASON_MANUAL, NULL);
    Shop *shop = &loaded->shop;
    JobIx asked = question->job_id != 0 ? keys_find(&loaded->jobs, question->job_id) : NONE;
    bool quotes = asked != NONE && shop->jobs[asked].on_hold;

    if (shop->job_count == 0 || (question->job_id != 0 && asked == NONE))
        return;
    const Learned *learned = load_experience(loaded);
    if (quotes)
        release_with_parts(&backend->host, shop, asked);
    Planning *planning = plan_with_margin(loaded);
    const Warning **blocks = planning_blocks(planning);
    Time planned = quotes ? job_end(shop, planning->layout.rows, asked) : NO_TIME;
    double seconds =
        allowed_seconds(parameters.generations > 0 ? PG_INT32_MAX : parameters.time_limit_ms);
    Forecast *forecast = begin_forecast(
        loaded,
        situation_with_rows(&backend->host, planning->situation, planning->layout.rows, false),
        learned,
        (Playing){.most_plays = question->plays,
                  .most_tickets = MOST_TICKETS / (quotes ? QUOTATION_SHARE : 1),
                  .deadline = backend->began + PLAYING_SHARE * seconds});
    Outlook quotation = {NEVER, NEVER, NEVER, 0};

    backend_enter_phase(backend, "forecasting");
    if (!quotes)
        forecast_play(forecast);
    else if (planned != NO_TIME)
        quotation = forecast_quotation(forecast, asked, question->confidence, planned);

    const char *defaults = note_on_defaults(learned, forecast);
    for (JobIx j = max_int(asked, 0); j < (asked != NONE ? asked + 1 : shop->job_count); j++) {
        Outlook outlook = quotes || blocks[j] != NULL
                              ? quotation
                              : forecast_outlook(forecast, j, question->confidence);

        CHECK_FOR_INTERRUPTS();
        put_row(question, planning, j, outlook,
                outlook.safe_end < NEVER ? defaults : note_on_no_end(planning, blocks[j], j));
    }
}

PG_FUNCTION_INFO_V1(dfjsp_play_forecast);
Datum dfjsp_play_forecast(PG_FUNCTION_ARGS)
{
    Question question = {(ReturnSetInfo *)fcinfo->resultinfo,
                         PG_ARGISNULL(0) ? 0 : PointerGetDatum(PG_GETARG_TEXT_PP(0)),
                         PG_GETARG_FLOAT8(1), max_int(PG_GETARG_INT32(2), 1)};

    InitMaterializedSRF(fcinfo, 0);
    with_backend(answer, &question);
    return (Datum)0;
}
