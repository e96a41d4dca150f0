const yaml = require("js-yaml");
const ldapEscape = require("ldap-escape");
const ldap = require("ldapjs");
const { Client } = require("ldapts");
const libxml = require("libxmljs2");
const serialize = require("node-serialize");
const xpath = require("xpath");

exports.deserializers = (req) => {
  const saved = Buffer.from(req.cookies.saved, "base64").toString();
  serialize.unserialize(saved); // expect: unsafe-deserialization
  yaml.load(saved, { schema: yaml.DEFAULT_FULL_SCHEMA }); // expect: unsafe-deserialization
  yaml.load(saved);
  JSON.parse(saved);
};

exports.entities = (req) => {
  libxml.parseXml(req.body, { noent: true }); // expect: xxe
  libxml.parseXml(req.body, { noent: false });
  libxml.parseXml(req.body);
};

exports.paths = (req, catalogue) => {
  const { title } = req.query;
  xpath.select(`//book[title='${title}']`, catalogue); // expect: xpath-injection
  libxml.parseXml("<books/>").find("//" + title); // expect: xpath-injection
  xpath.parse("//book[title=$title]").select({ node: catalogue, variables: { title } });
};

exports.directories = (req) => {
  const { team } = req.query;
  const client = ldap.createClient({ url: "ldaps://directory.example" });
  client.search("dc=example", { filter: `(ou=${team})` }, () => {}); // expect: ldap-injection
  new Client({}).search(`ou=${team},dc=example`); // expect: ldap-injection
  client.search("dc=example", { filter: ldapEscape.filter`(ou=${team})` }, () => {});
  client.search("dc=example", { filter: new ldap.EqualityFilter({ attribute: "ou", value: team }) });
};
