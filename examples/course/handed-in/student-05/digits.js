exports.digitsOf = (text) => text.match(/\d/g).map(Number);
