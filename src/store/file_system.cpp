#include "store/file_system.hpp"

#include <mntent.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>

namespace wormpath {
namespace {

constexpr auto network_types = std::to_array<std::string_view>({"9p",
                                                                "afs",
                                                                "beegfs",
                                                                "ceph",
                                                                "cifs",
                                                                "coda",
                                                                "fuse.blobfuse2",
                                                                "fuse.ceph-fuse",
                                                                "fuse.drive",
                                                                "fuse.gcsfuse",
                                                                "fuse.glusterfs",
                                                                "fuse.juicefs",
                                                                "fuse.rclone",
                                                                "fuse.s3fs",
                                                                "fuse.sshfs",
                                                                "gfs2",
                                                                "gpfs",
                                                                "lustre",
                                                                "nfs",
                                                                "nfs4",
                                                                "ocfs2",
                                                                "smb3",
                                                                "smbfs",
                                                                "vboxsf"});

bool is_under(std::string_view path, std::string_view folder) {
  return path.starts_with(folder) &&
         (folder.ends_with('/') || path.size() == folder.size() || path[folder.size()] == '/');
}

struct CloseMountTable {
  void operator()(std::FILE* table) const { endmntent(table); }
};

}  // namespace

std::string network_file_system(std::string_view path, const std::string& mount_table) {
  const std::unique_ptr<std::FILE, CloseMountTable> table(setmntent(mount_table.c_str(), "r"));
  std::string type;
  std::size_t longest_match = 0;
  mntent mount{};
  std::array<char, 8192> line{};
  while (table &&
         getmntent_r(table.get(), &mount, line.data(), static_cast<int>(line.size())) != nullptr) {
    // Of two mounts on one folder, the later one hides the earlier one.
    const std::string_view folder = mount.mnt_dir;
    if (folder.size() < longest_match || !is_under(path, folder)) continue;
    longest_match = folder.size();
    type = mount.mnt_type;
  }
  return std::ranges::find(network_types, type) == network_types.end() ? "" : type;
}

}  // namespace wormpath
