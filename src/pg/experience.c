#include "postgres.h"

#include "access/xact.h"
#include "utils/snapmgr.h"

#include "pg/experience.h"
#include "pg/parameters.h"

typedef struct Reading {
    Loaded *loaded;
    Learned *learned;
    Pile repairs;
    Pile forecasts;
} Reading;

static double real_at(Record record, int column)
{
    return record.nulls[column] ? 0 : DatumGetFloat8(record.values[column]);
}

static void read_habit(void *state, Record record)
{
    Reading *reading = state;
    MachineIx m = key_at(&reading->loaded->machines, record, 0);

    if (m == NONE)
        return;
    reading->learned->operations += DatumGetInt32(record.values[1]);
    reading->learned->experience.habits[m] = (Habit){
        real_at(record, 2), real_at(record, 3), real_at(record, 4), real_at(record, 5) / ONE_DAY};
}

static void read_repair(void *state, Record record)
{
    Reading *reading = state;

    PILE_ADD(reading->loaded->backend, &reading->repairs, Duration) = duration_at(record, 0);
}

static void read_arrivals(void *state, Record record)
{
    Experience *experience = &((Reading *)state)->learned->experience;

    experience->new_work = real_at(record, 0) / ONE_DAY;
    experience->urgent_share = real_at(record, 1);
    experience->arrivals = record.nulls[2] ? 0 : DatumGetInt32(record.values[2]);
}

static void read_past_forecast(void *state, Record record)
{
    Reading *reading = state;
    const Loaded *loaded = reading->loaded;

    PILE_ADD(loaded->backend, &reading->forecasts, PastForecast) =
        (PastForecast){.job = key_at(&loaded->jobs, record, 0),
                       .made_at = time_at(loaded, record, 1),
                       .likely_end = time_at(loaded, record, 2),
                       .width = (Duration)real_at(record, 3),
                       .due = time_at(loaded, record, 4),
                       .ended_at = time_at(loaded, record, 5)};
}

Learned *load_experience(Loaded *loaded)
{
    Host *host = &loaded->backend->host;
    Reading reading = {.loaded = loaded, .learned = NEW(host, Learned, 1)};
    Experience *experience = &reading.learned->experience;

    /* A machine that has been deleted since the shop was read keeps to its estimates. */
    experience->habits = NEW_UNSET(host, Habit, loaded->shop.machine_count);
    for (MachineIx m = 0; m < loaded->shop.machine_count; m++)
        experience->habits[m] = (Habit){.ratio = 1};

    CommandCounterIncrement();
    PushActiveSnapshot(GetTransactionSnapshot());
    read_records(read_habit, &reading,
                 "SELECT machine_id, operations, ratio, spread, doubt, breakdowns_a_day"
                 " FROM dfjsp_internal.machine_habits()",
                 NO_ARGUMENTS);
    read_records(read_repair, &reading, "SELECT * FROM dfjsp_internal.repair_lengths() ORDER BY 1",
                 NO_ARGUMENTS);
    read_records(read_arrivals, &reading,
                 "SELECT work_a_day, urgent_share, jobs FROM dfjsp_internal.arrival_rate()",
                 NO_ARGUMENTS);
    read_records(read_past_forecast, &reading,
                 "SELECT job_id, made_at, likely_end, width, due_at, ended_at"
                 " FROM dfjsp_internal.past_forecasts() ORDER BY 2, 3, 4, 5, 6",
                 NO_ARGUMENTS);
    PopActiveSnapshot();

    experience->repairs = reading.repairs.items;
    experience->repair_count = reading.repairs.count;
    experience->forecasts = reading.forecasts.items;
    experience->forecast_count = reading.forecasts.count;
    return reading.learned;
}

Forecast *begin_forecast(Loaded *loaded, const Situation *situation, const Learned *learned,
                         Playing playing)
{
    Backend *backend = loaded->backend;

    playing.seed = parameters.seed;
    playing.threads = allowed_threads();
    Forecast *forecast = forecast_new(&backend->host, situation, &learned->experience, playing);
    backend->team = &forecast->team;
    return forecast;
}
