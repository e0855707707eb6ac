/* The searches that a run can use. */
#ifndef DFJSP_CORE_ALGORITHM_H
#define DFJSP_CORE_ALGORITHM_H

typedef enum Algorithm {
    ALGORITHM_MEMETIC,
    ALGORITHM_MOGA,
    ALGORITHM_NSGA2
} Algorithm;

#endif
