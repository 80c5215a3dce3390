// Talking to the server. A failure is an Error whose message is fit to show.

export const UNREACHABLE = "cannot reach sheetgen; check that 'sheetgen serve' is still running";

function failure(status, text) {
  return Object.assign(new Error(text || UNREACHABLE), { status });
}

/** Leaves out what is null or undefined. */
export function url(path, query = {}) {
  const search = String(new URLSearchParams(Object.entries(query).filter(([, value]) => value != null)));
  return `api/${path}${search && `?${search}`}`;
}

async function request(method, address, body) {
  const response = await fetch(address, { method, body }).catch(() => Promise.reject(failure(0)));
  if (!response.ok) throw failure(response.status, await response.text());
  return response;
}

export const get = async (path, query) => (await request("GET", url(path, query))).json();
export const remove = async (path) => (await request("DELETE", url(path))).json();
export const post = async (path, message, query) =>
  (await request("POST", url(path, query), JSON.stringify(message))).json();

/** Unlike fetch, XMLHttpRequest tells how much has been sent. */
export function upload(path, form, onShare) {
  return new Promise((resolve, reject) => {
    const sending = new XMLHttpRequest();
    sending.upload.onprogress = (event) => onShare(event.loaded / event.total);
    sending.onloadend = () =>
      sending.status === 200 ? resolve(JSON.parse(sending.response)) : reject(failure(sending.status, sending.response));
    sending.open("POST", url(path));
    sending.send(form);
  });
}

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
