/* SPDX-License-Identifier: BSD-3-Clause */

/*
 * The native methods of org.hopbridge.core.Binding. libhopbridge.so is opened with dlopen, not
 * linked, so that a missing or incompatible library causes an exception that names the fix.
 */

#include <dlfcn.h>
#include <hopbridge.h>
#include <jni.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Declares a static native method, whose parameters follow "env". */
#define NATIVE(type, name, ...)                                                                    \
    JNIEXPORT type JNICALL Java_org_hopbridge_core_Binding_##name(JNIEnv* env,                     \
                                                                  jclass binding,                  \
                                                                  ##__VA_ARGS__)

/* This must equal Binding.VERSION. Raise both when a native method's signature changes. */
enum
{
    BINDING_VERSION = 4
};

static struct
{
    __typeof__(hb_abi_version)* abi_version;
    __typeof__(hb_protocols)* protocols;
    __typeof__(hb_protocol_traits)* protocol_traits;
    __typeof__(hb_protocol_sink)* protocol_sink;
    __typeof__(hb_node_new)* node_new;
    __typeof__(hb_node_record)* node_record;
    __typeof__(hb_node_free)* node_free;
    __typeof__(hb_node_max_payload)* node_max_payload;
    __typeof__(hb_node_handle)* node_handle;
    __typeof__(hb_node_actions)* node_actions;
    __typeof__(hb_node_tables)* node_tables;
} hb;

static jclass action_class;
static jmethodID action_constructor;

/* Text is passed as bytes, because JNI's strings use a modified UTF-8. */
static jbyteArray
to_java(JNIEnv* env, const void* bytes, size_t length)
{
    jbyteArray array = (*env)->NewByteArray(env, (jsize)length);
    if (array && length > 0)
    {
        (*env)->SetByteArrayRegion(env, array, 0, (jsize)length, bytes);
    }
    return array;
}

__attribute__((format(printf, 2, 3))) static void
fail(JNIEnv* env, const char* format, ...)
{
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    /* If one of these steps fails, JNI has already thrown another exception. */
    jclass type = (*env)->FindClass(env, "org/hopbridge/core/HopbridgeException");
    jmethodID constructor = type ? (*env)->GetMethodID(env, type, "<init>", "([B)V") : NULL;
    jbyteArray text = constructor ? to_java(env, message, strlen(message)) : NULL;
    jobject exception = text ? (*env)->NewObject(env, type, constructor, text) : NULL;
    if (exception)
    {
        (*env)->Throw(env, exception);
    }
}

static int32_t
throw_on_error(JNIEnv* env, int32_t code, const hb_error* error)
{
    if (code < 0)
    {
        fail(env, "%s", error->message);
    }
    return code;
}

static void*
allocate(JNIEnv* env, size_t size)
{
    void* memory = calloc(size + 1, 1);
    if (!memory)
    {
        fail(env, "there is no memory for %zu more bytes", size);
    }
    return memory;
}

/* Returns a copy with a zero byte after it, for the caller to free. */
static void*
from_java(JNIEnv* env, jbyteArray array)
{
    jsize length = (*env)->GetArrayLength(env, array);
    jbyte* copy = allocate(env, (size_t)length);
    if (copy)
    {
        (*env)->GetByteArrayRegion(env, array, 0, length, copy);
    }
    return copy;
}

static hb_position
position_from_java(JNIEnv* env, jdoubleArray array)
{
    hb_position position = {.dimensions = (uint32_t)(*env)->GetArrayLength(env, array)};
    if (position.dimensions <= HB_MAX_DIMENSIONS)
    {
        (*env)->GetDoubleArrayRegion(env, array, 0, (jsize)position.dimensions, position.coord);
    }
    return position;
}

static bool
find(JNIEnv* env, void* library, const char* name, void* function)
{
    void* address = dlsym(library, name);
    if (!address)
    {
        fail(env, "it has no function %s", name);
    }
    memcpy(function, &address, sizeof address);
    return address;
}

static bool
has_compatible_abi(JNIEnv* env)
{
    uint32_t version = hb.abi_version();
    if (version < HB_ABI_VERSION)
    {
        fail(env, "it has ABI version %u, and the extension needs %d", version, HB_ABI_VERSION);
    }
    return version >= HB_ABI_VERSION;
}

NATIVE(jint, version)
{
    return BINDING_VERSION;
}

NATIVE(void, open, jbyteArray file)
{
    char* path = from_java(env, file);
    if (!path)
    {
        return;
    }
    /* The library is never closed, because Go's runtime cannot be unloaded. */
    void* library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    free(path);
    if (!library)
    {
        fail(env, "%s", dlerror());
        return;
    }
#define FIND(name) find(env, library, "hb_" #name, &hb.name)
    bool usable = FIND(abi_version) && has_compatible_abi(env) && FIND(protocols) &&
                  FIND(protocol_traits) && FIND(protocol_sink) && FIND(node_new) &&
                  FIND(node_record) && FIND(node_free) && FIND(node_max_payload) &&
                  FIND(node_handle) && FIND(node_actions) && FIND(node_tables);
    jclass type = usable ? (*env)->FindClass(env, "org/hopbridge/core/Action") : NULL;
    if (type)
    {
        action_class = (*env)->NewGlobalRef(env, type);
        action_constructor = (*env)->GetMethodID(env, type, "<init>", "(IIJJ[BIIJ)V");
    }
}

typedef int32_t Printer(hb_node, char*, uint32_t, uint32_t*, hb_error*);

static jbyteArray
print(JNIEnv* env, Printer* printer, hb_node node)
{
    hb_error error;
    uint32_t needed = 0;
    int32_t code = printer(node, NULL, 0, &needed, &error);
    if (code < 0 && code != HB_ERROR_SHORT_BUFFER)
    {
        throw_on_error(env, code, &error);
        return NULL;
    }
    char* text = allocate(env, needed);
    if (!text)
    {
        return NULL;
    }
    code = throw_on_error(env, printer(node, text, needed, &needed, &error), &error);
    jbyteArray result = code < 0 ? NULL : to_java(env, text, strlen(text));
    free(text);
    return result;
}

static int32_t
print_protocols(hb_node unused, char* text, uint32_t capacity, uint32_t* needed, hb_error* error)
{
    return hb.protocols(text, capacity, needed, error);
}

NATIVE(jbyteArray, protocols)
{
    return print(env, print_protocols, 0);
}

NATIVE(jbyteArray, tables, jlong node)
{
    return print(env, hb.node_tables, (hb_node)node);
}

static int32_t
query_protocol(JNIEnv* env, int32_t (*query)(const char*, hb_error*), jbyteArray protocol)
{
    hb_error error;
    char* name = from_java(env, protocol);
    int32_t answer = name ? throw_on_error(env, query(name, &error), &error) : 0;
    free(name);
    return answer;
}

NATIVE(jint, traits, jbyteArray protocol)
{
    return query_protocol(env, hb.protocol_traits, protocol);
}

NATIVE(jint, sink, jbyteArray protocol)
{
    return query_protocol(env, hb.protocol_sink, protocol);
}

NATIVE(jlong,
       create,
       jbyteArray protocol,
       jint address,
       jlong seed,
       jlong frame_time,
       jint max_frame,
       jint max_message,
       jboolean promiscuous)
{
    char* name = from_java(env, protocol);
    hb_config config = {.abi_version = HB_ABI_VERSION,
                        .address = (uint32_t)address,
                        .protocol = name,
                        .seed = (uint64_t)seed,
                        .frame_time = frame_time,
                        .max_frame = (uint32_t)max_frame,
                        .acknowledged = 1,
                        .max_message = (uint32_t)max_message,
                        .promiscuous = promiscuous};
    hb_error error;
    hb_node node = 0;
    if (name)
    {
        throw_on_error(env, hb.node_new(&config, &node, &error), &error);
    }
    free(name);
    return (jlong)node;
}

NATIVE(void, record, jlong node, jbyteArray file)
{
    hb_error error;
    char* path = from_java(env, file);
    if (path)
    {
        throw_on_error(env, hb.node_record((hb_node)node, path, &error), &error);
    }
    free(path);
}

NATIVE(void, free, jlong node)
{
    hb_error error;
    throw_on_error(env, hb.node_free((hb_node)node, &error), &error);
}

NATIVE(jint, maxPayload, jlong node)
{
    hb_error error;
    return throw_on_error(env, hb.node_max_payload((hb_node)node, &error), &error);
}

static jobject
action_to_java(JNIEnv* env, const hb_action* action, const uint8_t* bytes)
{
    jbyteArray text = to_java(env, bytes + action->offset, action->length);
    if (!text)
    {
        return NULL;
    }
    jobject result = (*env)->NewObject(env,
                                       action_class,
                                       action_constructor,
                                       (jint)action->kind,
                                       (jint)action->to,
                                       (jlong)action->payload,
                                       (jlong)action->at,
                                       text,
                                       (jint)action->payload_offset,
                                       (jint)action->payload_length,
                                       (jlong)action->onto);
    (*env)->DeleteLocalRef(env, text);
    return result;
}

static jobjectArray
actions_to_java(JNIEnv* env, const hb_actions* answer)
{
    jobjectArray list = (*env)->NewObjectArray(env, (jsize)answer->count, action_class, NULL);
    for (uint32_t i = 0; list && i < answer->count; i++)
    {
        jobject action = action_to_java(env, &answer->list[i], answer->bytes);
        if (!action)
        {
            return NULL;
        }
        (*env)->SetObjectArrayElement(env, list, (jsize)i, action);
        (*env)->DeleteLocalRef(env, action);
    }
    return list;
}

static jobjectArray
fetch_long_actions(JNIEnv* env, hb_node node, uint32_t count, uint32_t length)
{
    hb_action* buffer = allocate(env, count * sizeof *buffer + length);
    if (!buffer)
    {
        return NULL;
    }
    hb_error error;
    hb_actions answer = {buffer, (uint8_t*)(buffer + count), count, length, 0, 0};
    int32_t code = throw_on_error(env, hb.node_actions(node, &answer, &error), &error);
    jobjectArray list = code < 0 ? NULL : actions_to_java(env, &answer);
    free(buffer);
    return list;
}

/* "peer" is a neighbour, a destination or the sink. "detail" is hb_event's cast or result. */
NATIVE(jobjectArray,
       handle,
       jlong node,
       jlong now,
       jdoubleArray position,
       jdouble energy,
       jint kind,
       jint peer,
       jint detail,
       jbyteArray header,
       jlong payload,
       jint payload_length,
       jdoubleArray destination)
{
    uint8_t* header_copy = from_java(env, header);
    if (!header_copy)
    {
        return NULL;
    }
    hb_event event = {.kind = (uint32_t)kind,
                      .peer = (uint32_t)peer,
                      .now = now,
                      .cast = (uint32_t)detail,
                      .result = (uint32_t)detail,
                      .header = header_copy,
                      .header_length = (uint32_t)(*env)->GetArrayLength(env, header),
                      .payload_length = (uint32_t)payload_length,
                      .payload = (uint64_t)payload,
                      .energy = energy,
                      .position = position_from_java(env, position),
                      .destination = {.kind = HB_TO_NODE,
                                      .address = (uint32_t)peer,
                                      .position = position_from_java(env, destination)}};
    hb_action list[16];
    uint8_t bytes[1024];
    hb_actions answer = {list, bytes, sizeof list / sizeof *list, sizeof bytes, 0, 0};
    hb_error error;
    int32_t code = hb.node_handle((hb_node)node, &event, &answer, &error);
    free(header_copy);
    if (code == HB_ERROR_SHORT_BUFFER)
    {
        return fetch_long_actions(env, (hb_node)node, answer.count, answer.bytes_length);
    }
    throw_on_error(env, code, &error);
    return code < 0 ? NULL : actions_to_java(env, &answer);
}
