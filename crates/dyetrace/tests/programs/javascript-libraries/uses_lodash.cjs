const _ = require("lodash");
const omit = require("lodash/omit");
const get = require("lodash.get");

exports.fields = function (form) {
  const entry = { id: form.id, plan: form.plan, contact: form.email };
  console.log(_.get(entry, "id"), _.get(entry, ["plan"]));
  console.log(get(entry, "contact")); // expect: pii-in-logs
  console.log(_.get(form, "profile.email")); // expect: pii-in-logs
  console.log(_.pick(entry, ["id", "plan"]), _.pick(entry, "id", "plan"));
  console.log(_.pick(entry, ["id", "contact"])); // expect: pii-in-logs
  console.log(_.pick(form, "password")); // expect: pii-in-logs
  console.log(omit(entry, ["contact"]), _.omit(entry, "plan", "contact"));
  console.log(omit(entry, "plan")); // expect: pii-in-logs
  console.log(_.merge({}, entry).id, _.cloneDeep(entry).plan);
  console.log(_.merge({}, entry).contact); // expect: pii-in-logs
  console.log(_.cloneDeep(entry).contact); // expect: pii-in-logs
  console.log(_.keys(entry), _.isEmpty(entry));
};

exports.collections = function (form) {
  const entries = [{ id: form.id, contact: form.email }];
  console.log(_.map(entries, "id"), _.map(entries, (entry) => entry.id));
  console.log(_.map(entries, "contact")); // expect: pii-in-logs
  console.log(_.map(entries, (entry) => entry.contact)); // expect: pii-in-logs
  console.log(_.find(entries, { id: 1 }).id, _.keyBy(entries, "id")[1].id);
  console.log(_.sortBy(entries, "id")[0].contact); // expect: pii-in-logs
  console.log(_(entries).map((entry) => entry.id).value());
  console.log(_(entries).map((entry) => entry.contact).value()); // expect: pii-in-logs
  _.forEach(entries, (entry) => {
    console.log(entry.id);
    console.log(entry.contact); // expect: pii-in-logs
  });
  _.forEach(entries[0], (value, key) => {
    console.log(key);
    console.log(value); // expect: pii-in-logs
  });
};
