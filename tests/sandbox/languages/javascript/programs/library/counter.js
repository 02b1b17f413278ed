exports.count = 3;
