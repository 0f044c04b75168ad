#ifndef SHAPES_H
#define SHAPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** How many points a path holds. */
#define MAX_ITEMS 8
#define VERSION "1." "2"
#define ALL_BITS (~0ull)
#define TWICE(x) ((x) * 2)

enum { MOVE = 1, LINE };
typedef enum { RED, GREEN } Colour;

typedef struct Vec_ { float x, y; } Vec;
typedef Vec Point;
typedef struct { uint64_t a, b, c, d; } Big;
typedef struct Node { int value; struct Node *next; } Node;

/** An open database. */
typedef struct Db Db;
typedef struct Cursor Cursor;

/** Returns non-zero to stop. */
typedef int (*Visit)(const Point *point, const char *label);
typedef struct { Db *db; double (*scale)(double); } Plugin;

extern int counter;
extern const char greeting[];
extern Point origin;

/** Visits `count` points, and gives how many it visited. */
int each_point(int count, Visit visit, void *user);
void keep(Visit visit);
int call_kept(void);
double run_plugin(const Plugin *plugin, double value);
Big with_big(Big (*change)(Big, Point), Big big);

void fill(uint8_t *bytes, size_t length, uint8_t value);
void ramp(float *values, int length);
int sum_bytes(const void *data, size_t length);
void reverse(void *data, size_t length);
void add_into(int *to, int *from, int length);
int describe(char *text, size_t capacity, int value);
int total_length(const char *const *words, int count);
Point *flip(Point *point);
void flip_all(Point *points, int count);
int divide(int a, int b, int *rest);
Big big(void);
void grow(uint8_t *bytes);
bool is_green(Colour colour);

int db_open(const char *name, Db **db, char **error);
const char *db_name(Db *db);
Cursor *db_cursor(Db *db);
void db_close(Db *db);
char *shout(const char *text);
const unsigned char *raw_name(void);
Node *list_new(int length);
void list_free(Node *head);
void release(void *block);
int live_blocks(void);

int missing(int);
int log_line(const char *format, ...);
static inline int one(void) { return 1; }

#endif
