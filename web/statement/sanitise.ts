/** A statement may come from anyone's package, and the page holds the reader's key. */
import DOMPurify from "dompurify";

const words = (text: string): string[] => text.split(/\s+/);

/** Text and its structure only: no class, style, form or embedded content that could pose as the page. */
const ALLOWED_TAGS = words(`a abbr b big blockquote br caption center cite code dd del details div dl dt em
  figcaption figure h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre q s samp section small span strong sub
  summary sup table tbody td tfoot th thead tr tt u ul var`);
const ALLOWED_ATTR =
  words(`align alt colspan data-tex data-width dir height href id lang open rowspan src start
  title width`);

/** DOMPurify puts this before every id, so that none can be one of the page's. */
const ID_PREFIX = "user-content-";

/** The fragment belongs to an inert document, so its images load only once it is added to the page. */
export function sanitise(html: string): DocumentFragment {
  const fragment =
    DOMPurify.sanitize(html, {
      ALLOWED_TAGS,
      ALLOWED_ATTR,
      ALLOW_DATA_ATTR: false,
      ALLOW_ARIA_ATTR: false,
      SANITIZE_NAMED_PROPS: true,
      RETURN_DOM_FRAGMENT: true,
    }) ?? new DocumentFragment();
  for (const link of fragment.querySelectorAll("a")) {
    const address = link.getAttribute("href") ?? "";
    if (address.startsWith("#")) link.href = `#${ID_PREFIX}${address.slice(1)}`;
    else if (/^(?:https?:\/\/|mailto:)/i.test(address))
      Object.assign(link, { target: "_blank", rel: "noopener noreferrer" });
    else link.removeAttribute("href");
  }
  return fragment;
}
