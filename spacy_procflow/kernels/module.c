/* The Python side of the kernels: it checks the arrays' types, and calls one. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <string.h>

#include "kernels.h"

#define INTERFACE 3
#define MOST_ARGUMENTS 24
#define INDEX "iik"
#define GAP_MODEL "fs" "s" INDEX "s" INDEX "l" INDEX "k" INDEX

typedef struct {
    const char *name;
    Kernel *run;
    /* A letter for each argument: bool, short int16, int32, uint32, float32, long int64 or key
       (uint64). */
    const char *types;
    bool needs_avx2;
    PyMethodDef method;
} Entry;

static Entry entries[] = {
    {"look_up", look_up, "lk" INDEX},
    {"sum_weights", sum_weights, "sks" INDEX},
    {"gap_scores", gap_scores, "ful" GAP_MODEL},
    {"word_cuts", word_cuts, "buul" GAP_MODEL},
#ifdef WITH_NETWORKS
    {"dense", dense, "ffsff", true},
    {"lstm", lstm, "ffllsf", true},
    {"add_rows", add_rows, "ffl", true},
    {"maxima", maxima, "ffl", true},
#endif
};

static bool has_type(const Py_buffer *view, char type) {
    const char *formats = type == 'b' ? "?" : type == 'f' ? "f" : strchr("uk", type) ? "ILQ" : "hilq";
    int size = type == 'b' ? 1 : type == 's' ? 2 : strchr("iuf", type) ? 4 : 8;
    return view->itemsize == size && (uintptr_t)view->buf % size == 0 &&
           strlen(view->format) == 1 && strchr(formats, view->format[0]);
}

/* A vector or a matrix whose rows are contiguous. */
static bool read_array(Array *array, const Py_buffer *view) {
    int last = view->ndim - 1;
    if (last != 0 && last != 1)
        return false;
    *array = (Array){view->buf, last ? view->shape[0] : 1, view->shape[last],
                     view->strides[0] / view->itemsize};
    return view->len <= view->itemsize || array->columns == 1 ||
           view->strides[last] == view->itemsize;
}

static PyObject *call(PyObject *number, PyObject *const *objects, Py_ssize_t count) {
    const Entry *entry = &entries[PyLong_AsLong(number)];
    Py_buffer views[MOST_ARGUMENTS];
    Array arrays[MOST_ARGUMENTS];
    Py_ssize_t held = 0;
    bool fits = count == (Py_ssize_t)strlen(entry->types);
    for (; fits && held < count; held++) {
        if (PyObject_GetBuffer(objects[held], &views[held], held ? PyBUF_RECORDS_RO : PyBUF_RECORDS))
            break;
        fits = has_type(&views[held], entry->types[held]) && read_array(&arrays[held], &views[held]);
    }
    if (fits && held == count) {
        Py_BEGIN_ALLOW_THREADS
        fits = entry->run(arrays);
        Py_END_ALLOW_THREADS
    }
    while (held)
        PyBuffer_Release(&views[--held]);
    if (!fits)
        PyErr_Format(PyExc_ValueError, "the arrays don't fit the kernel %s, or memory ran out",
                     entry->name);
    return PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
}

static bool can_run(const Entry *entry) {
#ifdef WITH_NETWORKS
    if (entry->needs_avx2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
    return true;
}

static int add_function(PyObject *module, size_t place) {
    Entry *entry = &entries[place];
    entry->method = (PyMethodDef){entry->name, (PyCFunction)(void (*)(void))call, METH_FASTCALL};
    PyObject *number = PyLong_FromSize_t(place);
    PyObject *function = number ? PyCFunction_New(&entry->method, number) : NULL;
    int failed = PyModule_AddObjectRef(module, entry->name, function);
    Py_XDECREF(number);
    Py_XDECREF(function);
    return failed;
}

PyMODINIT_FUNC PyInit__procflow_kernels(void) {
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "_procflow_kernels", NULL, -1};
    PyObject *module = PyModule_Create(&definition);
    int failed = !module || PyModule_AddIntConstant(module, "interface", INTERFACE);
    for (size_t place = 0; !failed && place < sizeof entries / sizeof *entries; place++)
        failed = can_run(&entries[place]) && add_function(module, place);
    if (failed)
        Py_CLEAR(module);
    return module;
}
