// How the working tree differs from the last release. At a release, this file takes that version's name.

export default [];
