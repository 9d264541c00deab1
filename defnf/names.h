/* For the writers: the user's names, or numbers where there are none. */
#ifndef DEFNF_NAMES_H
#define DEFNF_NAMES_H

#include "defnf/write.h"

void write_cell_name(Writer *writer, const Names *names, Cell cell);
void write_cell_value(Writer *writer, const Defnf *defnf, const Names *names, Cell cell, int64_t value);

/* False, writing nothing, if the atom has no name, as any beyond those of `named`. */
bool write_atom_name(Writer *writer, const Defnf *named, const Names *names, Atom atom);

#endif
