/* NSGA-II's selection in C or C++, with the protocol of `nsga2 check --exec`:
 *
 *     cc -O2 -o select examples/select.c
 *     nsga2 check --exec ./select
 *
 * To check your own code, replace part 1 and keep part 2. Print your logs to stderr.
 */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void fail(const char *why) {
    fprintf(stderr, "%s\n", why);
    exit(1);
}

static void *resized(void *block, size_t bytes) {
    block = realloc(block, bytes);
    if (!block) fail("out of memory");
    return block;
}

/* ======== Part 1: the selection. Replace this with a call of your own. ======== */

typedef struct {
    const double *f; /* its objective values */
    int row;
    double distance;
    double key; /* what the next sort goes by */
} Individual;

static int dominates(const double *u, const double *v, int objectives) {
    int is_better = 0;
    for (int j = 0; j < objectives; j++) {
        if (u[j] < v[j]) return 0;
        if (u[j] > v[j]) is_better = 1;
    }
    return is_better;
}

/* Moves the non-dominated individuals to the start, and returns their number. */
static int take_front(Individual *left, int count, int objectives) {
    int size = 0;
    for (int x = 0; x < count; x++) {
        int y = 0;
        while (y < count && !dominates(left[y].f, left[x].f, objectives)) y++;
        if (y == count) {
            Individual member = left[x];
            left[x] = left[size];
            left[size++] = member;
        }
    }
    return size;
}

static int by_key(const void *a, const void *b) {
    const Individual *x = (const Individual *)a, *y = (const Individual *)b;
    if (x->key != y->key) return x->key < y->key ? -1 : 1;
    return x->row - y->row;
}

static int by_distance_then_key(const void *a, const void *b) {
    const Individual *x = (const Individual *)a, *y = (const Individual *)b;
    if (x->distance != y->distance) return x->distance > y->distance ? -1 : 1;
    return by_key(a, b);
}

static void add_crowding_distances(Individual *front, int size, int objectives) {
    for (int j = 0; j < objectives; j++) {
        for (int i = 0; i < size; i++) front[i].key = front[i].f[j];
        qsort(front, (size_t)size, sizeof *front, by_key);
        double range = front[size - 1].key - front[0].key;
        front[0].distance = front[size - 1].distance = INFINITY;
        for (int i = 1; i < size - 1 && range > 0; i++)
            front[i].distance += (front[i + 1].key - front[i - 1].key) / range;
    }
}

/* SplitMix64, because rand() is poor on some systems when seeds are close together. */
static double next_random(uint64_t *state) {
    uint64_t z = *state += 0x9E3779B97F4A7C15u;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9u;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBu;
    return (double)((z ^ (z >> 31)) >> 11);
}

/* Objective j of row x is values[x * objectives + j], and is maximised. If your code minimises,
 * run `nsga2 check` with --minimize. Write the surviving rows, counted from 0, to `survivors`,
 * which has room for all rows, and return their number. Return -1 to skip an input whose shape
 * your code does not accept. Draw all random numbers from `seed`. */
static int select_survivors(const double *values, int rows, int objectives, int keep,
                            uint64_t seed, int *survivors) {
    for (int i = 0; i < rows * objectives; i++)
        if (!isfinite(values[i])) return -1;
    Individual *all = (Individual *)resized(NULL, (size_t)rows * sizeof *all);
    for (int x = 0; x < rows; x++) {
        all[x].f = values + x * objectives;
        all[x].row = x;
        all[x].distance = 0;
    }
    for (int taken = 0; taken < keep;) {
        Individual *front = all + taken;
        int size = take_front(front, rows - taken, objectives);
        taken += size;
        if (taken > keep) {
            add_crowding_distances(front, size, objectives);
            for (int i = 0; i < size; i++) front[i].key = next_random(&seed);
            qsort(front, (size_t)size, sizeof *front, by_distance_then_key);
        }
    }
    for (int i = 0; i < keep; i++) survivors[i] = all[i].row;
    free(all);
    return keep;
}

/* ======== Part 2: the protocol. Keep this as it is. ========
 * It reads only the JSON that `nsga2 check` writes. strtod needs the default "C" locale. */

/* The next line of stdin, of any length, or NULL at the end. */
static char *read_line(void) {
    size_t length = 0, room = 256;
    char *line = (char *)resized(NULL, room);
    for (int c = getchar(); c != '\n'; c = getchar()) {
        if (c == EOF) {
            free(line);
            return NULL;
        }
        if (length + 1 == room) line = (char *)resized(line, room *= 2);
        line[length++] = (char)c;
    }
    line[length] = '\0';
    return line;
}

/* The text after the colon that follows `key`. */
static const char *field(const char *line, const char *key) {
    const char *found = strstr(line, key);
    if (found) found = strchr(found, ':');
    if (!found) fail("a request lacks a field");
    return found + 1;
}

/* Reads [[1, 2], [3, 4]] into `values`, row after row, and returns the number of entries. */
static int read_matrix(const char *text, double *values, int *rows) {
    int count = 0, depth = 0;
    *rows = 0;
    text += strspn(text, " ");
    do {
        if (*text == '[') {
            if (++depth == 2) ++*rows;
            text++;
        } else if (*text == ']') {
            depth--;
            text++;
        } else {
            char *end;
            values[count++] = strtod(text, &end);
            if (end == text) fail("a value is not a number");
            text = end;
        }
        text += strspn(text, " ,\"");
    } while (depth > 0);
    return count;
}

static void answer(const char *line) {
    double *values = (double *)resized(NULL, strlen(line) * sizeof *values);
    int rows, entries = read_matrix(field(line, "\"values\""), values, &rows);
    int keep = atoi(field(line, "\"keep\""));
    uint64_t seed = strtoull(field(line, "\"seed\""), NULL, 10);
    if (keep < 1 || keep > rows) fail("keep must be from 1 to the number of rows");

    int *survivors = (int *)resized(NULL, (size_t)rows * sizeof *survivors);
    int count = select_survivors(values, rows, entries / rows, keep, seed, survivors);
    printf("{\"id\": %ld, ", atol(field(line, "\"id\"")));
    if (count < 0) {
        printf("\"unsupported\": \"the selection does not accept this input\"}\n");
    } else {
        printf("\"survivors\": [");
        for (int i = 0; i < count; i++) printf("%s%d", i ? ", " : "", survivors[i]);
        printf("]}\n");
    }
    free(survivors);
    free(values);
}

int main(void) {
    for (char *line = read_line(); line; line = read_line()) {
        if (strstr(line, "\"protocol\"")) {
            printf("{\"protocol\": \"nsga2-check\", \"version\": 1}\n");
        } else {
            answer(line);
        }
        fflush(stdout);
        free(line);
    }
    return 0;
}
