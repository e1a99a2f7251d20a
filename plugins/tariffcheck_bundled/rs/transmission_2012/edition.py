"""The text that this plugin implements."""

from tariffcheck_bundled.rs.network.since_2012.edition import Network2012

methodology = Network2012(
    "rs-transmission-2012",
    title="Serbia: the price of access to the transmission system",
    citation="AERS transmission methodology of 2012",
    text="Official Gazette 93/12, as amended through Gazette 130/22",
    worded_from=2023,
    lacks="1 September 2024",
)
