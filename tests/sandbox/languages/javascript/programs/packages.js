console.log(require("plain"), require("old"), require("@scope/mapped"), require("./node_modules/old") === require("old"));
for (const name of ["@scope/mapped/old.cjs", "absent", "old/absent"]) {
  try { require(name); } catch (error) { console.log(error.code); }
}
