/* The core's warnings, in words. */
#ifndef DFJSP_PG_WARNINGS_H
#define DFJSP_PG_WARNINGS_H

#include "core/prepare/warning.h"
#include "pg/load.h"

const char *warning_code(const Warning *warning);
char *warning_message(const Loaded *loaded, const Warning *warning);

/* What a pattern's {operation}, {other} and so on stand for. It needs only those that it has. */
typedef struct Names {
    const char *operation;
    const char *other;
    const char *machine;
    const char *resource;
    const char *skill;
    const char *job;
} Names;

char *fill_in(const char *pattern, Names names);

#endif
