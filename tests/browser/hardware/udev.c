// Preloaded into Chromium in place of libudev. It lists the two devices in the folder that
// SS7LAB_DEVICES names, and none of the machine's own.

#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

struct device {
  const char *subsystem;
  char syspath[256], devnode[256];
  // Names and values by turns: properties and attributes alike.
  const char *facts[17];
};

static struct device devices[] = {
    {"tty", "", "", {"SUBSYSTEM", "tty", "MAJOR", "4", "MINOR", "64", "ID_VENDOR_ID", "0403", "ID_MODEL_ID", "6001",
                     "ID_MODEL_ENC", "Cable", "ID_SERIAL_SHORT", "1"}},
    {"usb", "", "", {"SUBSYSTEM", "usb", "manufacturer", "Commtech", "product", "Sync Com", "serial", "1",
                     "bConfigurationValue", "1", "busnum", "1", "devnum", "2"}},
};
enum { DEVICES = sizeof devices / sizeof *devices };

__attribute__((constructor)) static void place_devices(void) {
  for (struct device *it = devices; it < devices + DEVICES; it++) {
    snprintf(it->syspath, sizeof it->syspath, "%s/%s", getenv("SS7LAB_DEVICES"), it->subsystem);
    snprintf(it->devnode, sizeof it->devnode, "%s/%s-node", getenv("SS7LAB_DEVICES"), it->subsystem);
  }
}

static const char *fact(struct device *it, const char *name) {
  if (!strcmp(name, "DEVNAME")) return it->devnode;
  for (const char **pair = it->facts; *pair; pair += 2)
    if (!strcmp(pair[0], name)) return pair[1];
  return NULL;
}

// An enumeration is a mask of the subsystems asked for. With none asked for, it has all.
void *udev_enumerate_new(void *udev) { return calloc(1, sizeof(int)); }
void udev_enumerate_unref(int *mask) { free(mask); }
int udev_enumerate_scan_devices(int *mask) { return 0; }

int udev_enumerate_add_match_subsystem(int *mask, const char *subsystem) {
  *mask |= !strcmp(subsystem, "tty") ? 1 : !strcmp(subsystem, "usb") ? 2 : 4;
  return 0;
}

// An entry is a place in one of these lists, by mask.
static struct device *lists[4][3] = {{0}, {devices}, {devices + 1}, {devices, devices + 1}};
void *udev_enumerate_get_list_entry(int *mask) { return *mask == 4 ? NULL : lists[*mask ? *mask & 3 : 3]; }
void *udev_list_entry_get_next(struct device **entry) { return entry[1] ? entry + 1 : NULL; }
const char *udev_list_entry_get_name(struct device **entry) { return (*entry)->syspath; }

void *udev_device_new_from_syspath(void *udev, const char *syspath) {
  for (struct device *it = devices; it < devices + DEVICES; it++)
    if (!strcmp(it->syspath, syspath)) return it;
  return NULL;
}

const char *udev_device_get_subsystem(struct device *it) { return it->subsystem; }
const char *udev_device_get_sysname(struct device *it) { return it->subsystem; }
const char *udev_device_get_syspath(struct device *it) { return it->syspath; }
const char *udev_device_get_devnode(struct device *it) { return it->devnode; }
const char *udev_device_get_devtype(struct device *it) { return it == devices ? NULL : "usb_device"; }
const char *udev_device_get_property_value(struct device *it, const char *name) { return fact(it, name); }
const char *udev_device_get_sysattr_value(struct device *it, const char *name) { return fact(it, name); }

// A monitor that never has news.
void *udev_new(void) { return devices; }
void *udev_monitor_new_from_netlink(void *udev, const char *name) { return devices; }
int udev_monitor_get_fd(void *monitor) { return eventfd(0, EFD_CLOEXEC); }

#define NOTHING(name) \
  void *udev_##name(void) { return NULL; }
NOTHING(device_get_action)
NOTHING(device_get_driver)
NOTHING(device_get_parent)
NOTHING(device_get_parent_with_subsystem_devtype)
NOTHING(device_get_properties_list_entry)
NOTHING(device_new_from_devnum)
NOTHING(device_new_from_subsystem_sysname)
NOTHING(device_unref)
NOTHING(monitor_enable_receiving)
NOTHING(monitor_filter_add_match_subsystem_devtype)
NOTHING(monitor_receive_device)
NOTHING(monitor_unref)
NOTHING(unref)
