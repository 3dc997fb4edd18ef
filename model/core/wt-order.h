/* For the work of each ACK, in place of fmin() and fmax(), which are calls as they allow for NaN.
 */
#ifndef WT_ORDER_H
#define WT_ORDER_H

static inline double
wt_lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double
wt_greater(double a, double b)
{
    return a > b ? a : b;
}

#endif
