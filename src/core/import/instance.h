/*
 * Benchmark files, read in two passes so that the caller does all allocation: instance_survey()
 * finds the format and the sizes, and instance_read() fills the memory that those call for.
 */
#ifndef DFJSP_CORE_INSTANCE_H
#define DFJSP_CORE_INSTANCE_H

#include "core/base/sizes.h"
#include "core/base/types.h"

#define MOST_IMPORTED_BYTES (64 << 20)

typedef enum ImportFormat {
    FORMAT_FLEXIBLE,
    FORMAT_CLASSIC,
    FORMAT_ASSEMBLY,
    FORMAT_UNKNOWN
} ImportFormat;

extern const char *const import_format_names[FORMAT_UNKNOWN];

typedef struct ImportSource {
    const char *text; /* need not be terminated */
    size_t length;
    ImportFormat format; /* FORMAT_UNKNOWN: detect it */
    int first_machine;   /* 0 or 1, or NONE: detect it */
    int32_t longest;     /* the greatest duration allowed */
} ImportSource;

typedef enum ImportFaultKind {
    IMPORT_FINE,
    IMPORT_MALFORMED,
    IMPORT_TOO_LARGE,
    IMPORT_AMBIGUOUS
} ImportFaultKind;

typedef struct ImportFault {
    ImportFaultKind kind;
    ImportFormat format; /* what the file was being read as */
    int line;
    size_t offset;
    char cause[200]; /* ASCII, whatever the file holds */
} ImportFault;

typedef struct Instance {
    ImportFormat format;
    bool fits_classic_too; /* taken as flexible, though it is also an odd classic file */
    int32_t first_machine;
    int32_t machines;
    int32_t jobs;
    int32_t operations;
    int32_t choices;
    int32_t arcs; /* after instance_read(), only those that no job's route implies */

    /* NULL until instance_read(). Operations count from 0 in the file's order, the rest from 1. */
    int32_t *job;
    int32_t *step;
    OperationIx *choice_operation;
    int32_t *choice_machine; /* as numbered in the file */
    int32_t *choice_duration;
    OperationIx *arc_before;
    OperationIx *arc_after;
} Instance;

/*
 * Where two formats were tried and both failed, `fault` is from the one that got further, and
 * `rival` from the other.
 */
bool instance_survey(const ImportSource *source, Instance *instance, ImportFault *fault,
                     ImportFault *rival);

/* How many int32_t instance_read() needs, zeroed. */
size_t instance_cells(const Instance *instance);

bool instance_read(const ImportSource *source, Instance *instance, int32_t *cells,
                   ImportFault *fault);

#endif
