//! The two system calls that socket2 has no safe form of: it sets no option of SCTP's, and it receives control
//! messages only into memory that cannot be read safely.
#![allow(unsafe_code)]

use std::io;
use std::os::fd::AsRawFd;

use socket2::Socket;

/// `value` is the option's C structure, as octets.
pub(crate) fn set_option(socket: &Socket, name: i32, value: &[u8]) -> io::Result<()> {
    let (start, length) = (value.as_ptr().cast(), value.len() as libc::socklen_t);
    // SAFETY: the kernel only reads, and no more than `length` octets. No option that we set holds a pointer.
    let result = unsafe { libc::setsockopt(socket.as_raw_fd(), libc::IPPROTO_SCTP, name, start, length) };
    if result == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// Returns how much of `data` was filled, and the flags.
pub(crate) fn receive(socket: &Socket, data: &mut [u8], control: &mut [u8]) -> io::Result<(usize, i32)> {
    let mut part = libc::iovec { iov_base: data.as_mut_ptr().cast(), iov_len: data.len() };
    // SAFETY: a `msghdr` of zeros is an empty one. The kernel writes only to it and within the two buffers, which
    // are ours alone for the call.
    let (length, flags) = unsafe {
        let mut header: libc::msghdr = std::mem::zeroed();
        (header.msg_iov, header.msg_iovlen) = (&raw mut part, 1);
        (header.msg_control, header.msg_controllen) = (control.as_mut_ptr().cast(), control.len() as _);
        (libc::recvmsg(socket.as_raw_fd(), &raw mut header, 0), header.msg_flags)
    };
    usize::try_from(length).map(|length| (length, flags)).map_err(|_| io::Error::last_os_error())
}
