# MeCab's comma-separated feature strings, for native code.

from .arena cimport Arena
from .strings cimport Str, cut, put


cdef inline Py_ssize_t split_fields(Arena arena, Str line, Str** fields) except -1:
    """Points to the fields, without their quotes, and returns their number."""
    cdef Py_ssize_t at, start, n_fields = 1
    cdef char* output
    for at in range(line.size):
        n_fields += line.data[at] == c','
    fields[0] = <Str*>arena.alloc(n_fields * sizeof(Str))
    at = n_fields = 0
    while at < line.size:
        while at < line.size and (line.data[at] == c' ' or line.data[at] == c'\t'):
            at += 1
        start, output = at, NULL
        if at < line.size and line.data[at] == c'"':
            output = <char*>arena.alloc(line.size - at)
            fields[0][n_fields] = Str(output, 0)
            at += 1
            while at < line.size:
                if line.data[at] == c'"':
                    at += 1
                    if at == line.size or line.data[at] != c'"':
                        break
                output[fields[0][n_fields].size] = line.data[at]
                fields[0][n_fields].size += 1
                at += 1
        while at < line.size and line.data[at] != c',':
            at += 1
        if output == NULL:
            fields[0][n_fields] = cut(line, start, at)
        n_fields += 1
        at += 1
    return n_fields


cdef inline Str join_fields(Arena arena, const Str* fields, Py_ssize_t n_fields) except *:
    cdef Py_ssize_t index, at, n_special, size = n_fields
    for index in range(n_fields):
        n_special = _count_special(fields[index])
        size += fields[index].size + (n_special + 2 if n_special else 0)
    cdef char* start = <char*>arena.alloc(size)
    cdef char* stop = start
    for index in range(n_fields):
        stop = put(stop, Str(",", index > 0))
        if not _count_special(fields[index]):
            stop = put(stop, fields[index])
            continue
        stop = put(stop, Str('"', 1))
        for at in range(fields[index].size):
            stop = put(stop, Str('"', fields[index].data[at] == c'"'))
            stop = put(stop, cut(fields[index], at, at + 1))
        stop = put(stop, Str('"', 1))
    return Str(start, stop - start)


cdef inline Py_ssize_t _count_special(Str field) noexcept:
    cdef Py_ssize_t at, count = 0
    for at in range(field.size):
        count += field.data[at] == c',' or field.data[at] == c'"'
    return count
