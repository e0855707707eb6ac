/* The largest shop that a run takes, and so the largest file that is imported. */
#ifndef DFJSP_CORE_SIZES_H
#define DFJSP_CORE_SIZES_H

#define MOST_OPERATIONS 1000000
#define MOST_MACHINES 10000
#define MOST_CHOICES 5000000
#define MOST_PRECEDENCES 2000000
#define MOST_RESOURCES 10000
#define MOST_SKILLS 1000000 /* rows of them */
#define MOST_NEEDS 2000000

#endif
