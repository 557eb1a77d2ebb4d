"""`uhftap ports`, on a copy of the parts of /sys and /dev that it reads."""
import os

from product import uhftap

BY_ID = "usb-FTDI_FT232R_USB_UART_A50285BI-if00-port0"


def add_port(rig, name, device, driver, **attributes):
    entry, folder = rig.folder / "sys/class/tty" / name, rig.folder / "sys/devices" / device
    for path in (entry, folder, rig.folder / "dev"):
        path.mkdir(parents=True, exist_ok=True)
    if driver:
        (entry / "device").symlink_to(folder)
        (folder / "driver").symlink_to(f"../drivers/{driver}")
    for attribute, value in attributes.items():
        (entry / attribute).write_text(value + "\n")
    return rig.device(f"dev/{name}")


def describe_usb(rig, device, **attributes):
    for attribute, value in attributes.items():
        (rig.folder / "sys/devices" / device / attribute).write_text(value + "\n")


def ports(rig):
    return uhftap("ports", env=os.environ | {"UHFTAP_SYSTEM_ROOT": str(rig.folder)})


def test_each_port_has_its_usb_name_its_stable_path_and_its_holders(rig):
    add_port(rig, "tty1", "virtual", None)
    add_port(rig, "ttyS0", "pnp0/00:04", "serial", type="4")
    add_port(rig, "ttyS1", "platform/serial8250", "serial8250", type="0")
    add_port(rig, "ttyACM0", "usb1/1-3/1-3:1.0", "cdc_acm")
    describe_usb(rig, "usb1/1-3", idVendor="1a86", idProduct="55d4", product="Odd\x1b[2J")
    adapter = add_port(rig, "ttyUSB0", "usb1/1-2/1-2:1.0/ttyUSB0", "ftdi_sio")
    describe_usb(rig, "usb1/1-2", idVendor="0403", idProduct="6001", manufacturer="FTDI",
                 product="FT232R USB UART", serial="A50285BI")
    (rig.folder / "dev/serial/by-id").mkdir(parents=True)
    (rig.folder / "dev/serial/by-id" / BY_ID).symlink_to("../../ttyUSB0")
    holder = rig.spawn(["sleep", "600"], stdin=adapter.slave)

    acm, usb, uart = ports(rig).stdout.replace(str(rig.folder), "").split("\n\n")
    assert acm.startswith("/dev/ttyACM0\n") and r"Odd\x1B[2J" in acm and "sleep" not in acm
    assert uart.startswith("/dev/ttyS0\n") and "USB" not in uart
    for fact in ("/dev/ttyUSB0\n", "FTDI FT232R USB UART", "0403:6001", "ftdi_sio", f"/dev/serial/by-id/{BY_ID}",
                 f"sleep (pid {holder.pid})"):
        assert fact in usb


def test_no_ports_is_no_error(rig):
    done = ports(rig)
    assert done.stdout == "" and "no serial port" in done.stderr


def test_this_machines_ports_exist():
    paths = [line for line in uhftap("ports").stdout.splitlines() if line and not line.startswith(" ")]
    assert all(os.path.exists(path) for path in paths)
