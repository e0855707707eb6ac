/* The calendars that are in use, and their shifts written out by PostgreSQL's time zone rules. */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/date.h"
#include "utils/datetime.h"

#include "pg/load.h"
#include "pg/values.h"

/* How far before the earliest report the calendars begin: a finish without a start looks back. */
#define LOOK_BACK (60 * ONE_DAY)
#define LONGEST_PAST (20 * ONE_YEAR)

#define FIRST_HORIZON (200 * ONE_DAY)
#define HORIZON_GROWTH 6

static void read_calendar(void *state, Record record)
{
    Loaded *loaded = state;
    int number = keys_add(&loaded->calendars, record.values[0]);
    char *zone = TextDatumGetCString(record.values[1]);

    check_limit(number + 1, MOST_CALENDARS, "calendars in use");
    loaded->weeks[number].zone = pg_tzset(zone);
    if (loaded->weeks[number].zone == NULL)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("calendar \"%s\" has the unknown time zone \"%s\"",
                       keys_name(&loaded->calendars, number), zone));
}

static void read_shift(void *state, Record record)
{
    Loaded *loaded = state;
    int calendar = key_at(&loaded->calendars, record, 0);
    TimeADT starts = DatumGetTimeADT(record.values[2]), ends = DatumGetTimeADT(record.values[3]);
    Span hours = {time_from_timestamp(0, starts),
                  time_from_timestamp(0, ends) + (ends <= starts ? ONE_DAY : 0)};

    if (calendar != NONE && hours.from < hours.to)
        PILE_ADD(loaded->backend, &loaded->weeks[calendar].shifts, Shift) =
            (Shift){DatumGetInt32(record.values[1]) % 7, hours};
}

static void read_exception(void *state, Record record)
{
    Loaded *loaded = state;
    int calendar = key_at(&loaded->calendars, record, 0);

    if (calendar == NONE)
        return;
    Week *week = &loaded->weeks[calendar];
    PILE_ADD(loaded->backend, DatumGetBool(record.values[3]) ? &week->overtime : &week->holidays,
             Span) = (Span){time_at(loaded, record, 1), time_at(loaded, record, 2)};
}

void load_calendars(Loaded *loaded)
{
    loaded->weeks = NEW(&loaded->backend->host, Week, MOST_CALENDARS);
    load_records(
        loaded, read_calendar, loaded,
        psprintf("SELECT calendar_id, time_zone FROM dfjsp.calendars"
                 " WHERE calendar_id IN (SELECT calendar_id FROM dfjsp.machines%s) ORDER BY "
                 "calendar_id COLLATE \"C\"",
                 loaded->is_upgraded ? " UNION ALL SELECT calendar_id FROM dfjsp.resources" : ""),
        NO_ARGUMENTS);
    load_by_keys(loaded, read_shift, loaded, "shifts", "calendar_id, weekday, starts, ends",
                 &loaded->calendars);
    load_by_keys(loaded, read_exception, loaded, "calendar_exceptions",
                 "calendar_id, starts_at, ends_at, working", &loaded->calendars);
    loaded->shop.timetable_count = loaded->calendars.list.count;
}

/* `day` is a Julian day, and `now` in seconds from PostgreSQL's epoch. */
static Time local_time(pg_tz *zone, int day, Duration after_midnight, int64 now)
{
    struct pg_tm clock = {.tm_hour = (int)(after_midnight % ONE_DAY / ONE_HOUR),
                          .tm_min = (int)(after_midnight % ONE_HOUR / 60),
                          .tm_sec = (int)(after_midnight % 60)};

    j2date(day + (int)(after_midnight / ONE_DAY), &clock.tm_year, &clock.tm_mon, &clock.tm_mday);
    return (day - POSTGRES_EPOCH_JDATE) * ONE_DAY + after_midnight +
           DetermineTimeZoneOffset(&clock, zone) - now;
}

static Spans write_out_shifts(Loaded *loaded, const Week *week, Span span)
{
    int64 now = loaded->now / USECS_PER_SEC;
    int first = (int)((now + span.from) / ONE_DAY) + POSTGRES_EPOCH_JDATE - 4;
    int last = (int)((now + span.to) / ONE_DAY) + POSTGRES_EPOCH_JDATE + 2;
    const Shift *shifts = week->shifts.items;
    size_t room = (size_t)week->shifts.count * ((last - first) / 7 + 1);
    Spans all = {NEW_UNSET(&loaded->backend->host, Span, room), 0};

    check_limit((int)min64((int64)room, PG_INT32_MAX), MOST_SHIFTS,
                "shifts to plan over in one calendar");
    for (int i = 0; i < week->shifts.count; i++) {
        for (int day = first + (shifts[i].weekday - j2day(first) + 7) % 7; day <= last; day += 7)
            all.spans[all.count++] = (Span){local_time(week->zone, day, shifts[i].hours.from, now),
                                            local_time(week->zone, day, shifts[i].hours.to, now)};
        CHECK_FOR_INTERRUPTS();
    }
    return all;
}

static Time earliest_report(const Shop *shop)
{
    Time earliest = 0;

    for (const Operation *o = shop->operations; o < shop->operations + shop->operation_count; o++) {
        const Time times[] = {o->actual.start, o->actual_machine_end, o->interrupted.start,
                              o->setup_start};

        for (size_t i = 0; i < lengthof(times); i++)
            earliest = times[i] != NO_TIME ? min64(earliest, times[i]) : earliest;
    }
    return earliest;
}

Time first_horizon(Time at_least)
{
    return min64(max64(at_least, FIRST_HORIZON), LONGEST_CALENDAR);
}

Time next_horizon(Time horizon)
{
    return min64(horizon * HORIZON_GROWTH, LONGEST_CALENDAR);
}

void write_out_calendars(Loaded *loaded, Time horizon)
{
    Shop *shop = &loaded->shop;

    shop->calendar_span = (Span){max64(earliest_report(shop) - LOOK_BACK, -LONGEST_PAST), horizon};
    shop->timetables = NEW(&loaded->backend->host, Timetable, shop->timetable_count);
    for (int i = 0; i < shop->timetable_count; i++) {
        const Week *week = &loaded->weeks[i];

        shop->timetables[i] = (Timetable){write_out_shifts(loaded, week, shop->calendar_span),
                                          {week->holidays.items, week->holidays.count},
                                          {week->overtime.items, week->overtime.count},
                                          week->shifts.count > 0};
    }
}
