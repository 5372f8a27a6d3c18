# shellcheck shell=bash
# A minimal Debian 12 in a directory, where packages can be installed without touching the host.

# make_root DIRECTORY: it uses the mirror that apt does, and has a user `tester` who may use sudo.
make_root() {
  local mirror proxy=''
  as_root apt-get update -qq || true
  # shellcheck disable=SC2016  # The field is apt's.
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Created-By: Packages' 'Label: Debian' | sed -n 1p)
  [[ -n $mirror ]] || die "apt has no Debian mirror; add one to /etc/apt/sources.list"
  eval "$(apt-config shell proxy Acquire::http::Proxy)"
  quietly as_root env http_proxy="${proxy:-${http_proxy:-}}" \
    debootstrap --variant=minbase --include=sudo bookworm "$1" "$mirror"

  apt-config dump Acquire::http Acquire::https Acquire::Check-Date Acquire::Check-Valid-Until |
    grep -v ' "";$' | as_root tee "$1/etc/apt/apt.conf.d/50host" >/dev/null || true
  as_root cp -L /etc/hosts "$1/etc/hosts"
  # Installing a package must start no service.
  printf '#!/bin/sh\nexit 101\n' | as_root install -m 755 /dev/stdin "$1/usr/sbin/policy-rc.d"
  echo 'tester ALL=(ALL) NOPASSWD: ALL' | as_root install -m 440 /dev/stdin "$1/etc/sudoers.d/tester"
  as_root chroot "$1" useradd --create-home tester
}

# in_root DIRECTORY COMMAND...: runs it as `tester`, in /work, with none of our environment.
# Its mounts and processes end with it. Unlike chroot, pivot_root lets Chromium make its sandbox.
in_root() {
  # shellcheck disable=SC2016  # The inner shell expands these.
  as_root unshare --mount --pid --fork --kill-child sh -ec '
    mount --bind "$1" "$1"
    cd "$1"
    shift
    mount --rbind /dev dev
    mount -t proc proc proc
    pivot_root . mnt
    umount --lazy /mnt
    cd /work
    env -i HOME=/home/tester PATH=/usr/bin:/bin LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
      setpriv --reuid=tester --regid=tester --init-groups -- "$@"' sh "$@"
}

# install_in_root DIRECTORY PACKAGE...
install_in_root() {
  quietly in_root "$1" sudo apt-get update
  quietly in_root "$1" sudo -E apt-get install -y --no-install-recommends "${@:2}"
}
