/* The one place that names the release. */
#ifndef INFERENCE_VERSION_H
#define INFERENCE_VERSION_H

#define JUSTID_VERSION "0.1.0"

#endif
