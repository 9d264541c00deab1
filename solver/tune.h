#ifndef TUNE
#define TUNEV(name, value) (value)
#define TUNE(name) (name)
#endif
